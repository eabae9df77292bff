#include <oremod/sequences/detail/growth_term.hpp>

#include <array>
#include <cmath>

#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/detail/powers.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>

namespace oremod::detail {
namespace {

constexpr long shown_digits = 20;

}  // namespace

GrowthTerm::GrowthTerm(FormalSolution formal, Ball root)
    : formal_(std::move(formal)),
      root_(std::move(root)),
      base_(at_root(formal_.base)),
      exponent_(at_root(formal_.exponent)) {
  for (const RationalFunction& c : formal_.stretch) stretch_.push_back(at_root(c));
  for (const Vector& term : formal_.series) {
    series_.emplace_back();
    for (const RationalFunction& c : term) series_.back().push_back(at_root(c));
  }
}

std::vector<Ball> GrowthTerm::roots_of(const Polynomial& field) {
  const auto roots = Ball::roots(balls_of(field, field_generator(), bits + 2 * field.height()));
  if (!roots) throw Unsupported("the growth rates of this sequence cannot be told apart");
  return *roots;
}

int GrowthTerm::compare(const Ball& a, const Ball& b) {
  const Ball gap = (a - b).real();
  return gap.may_be_zero() ? 0 : Ball() < gap ? 1 : -1;
}

Ball GrowthTerm::at_root(const RationalFunction& f) const {
  Ball value = horner(balls_of(f, field_generator(), root_.bits()), root_);
  if (!value.is_finite())
    throw Unsupported("the growth depends on relations among constants that are not known");
  return value;
}

Ball GrowthTerm::operator()(long n) const {
  const Ball log = Ball(n, bits).log();
  const Ball step = (log / formal_.ramification).exp();
  Ball series;
  for (auto term = series_.rbegin(); term != series_.rend(); ++term)
    series = series / step + horner(*term, log);
  const Ball factorial =
      Ball::call("loggamma", {n + 1}, bits) * Ball(formal_.factorial_power, bits);
  return (series * pow(base_, n) * (factorial + horner(stretch_, step) + exponent_ * log).exp())
      .midpoint();
}

int GrowthTerm::compare_scale(const GrowthTerm& other) const {
  if (const int order = cmp(formal_.factorial_power, other.formal_.factorial_power))
    return order > 0 ? 1 : -1;
  if (const int order = compare(base_.abs(), other.base_.abs())) return order;
  const long own = formal_.ramification;
  const long others = other.formal_.ramification;
  for (long j = own * others - 1; j > 0; --j) {
    if (const int order = compare(j % others == 0 ? stretch_[j / others] : Ball(),
                                  j % own == 0 ? other.stretch_[j / own] : Ball()))
      return order;
  }
  return 0;
}

int GrowthTerm::compare_size(const GrowthTerm& other) const {
  if (const int order = compare_scale(other)) return order;
  if (const int order = compare(exponent_, other.exponent_)) return order;
  return compare(std::ssize(series_[0]), std::ssize(other.series_[0]));
}

// A real quadratic field is written with a square root.
std::string GrowthTerm::exact_text(const RationalFunction& f) const {
  const Vector c = coefficients_in(formal_.field, field_generator());
  if (c.size() != 3 || !f.contains(field_generator()) || !root_.is_real()) return readable(f);
  const RationalFunction centre = -c[1] / (2 * c[2]);
  const RationalFunction radical = power_value(centre * centre - c[0] / c[2], fraction(1, 2));
  return simplified(
             f.substitute(field_generator(), centre + radical * compare(root_, at_root(centre))))
      .to_string();
}

AsymptoticTerm GrowthTerm::written(const std::string& constant, const std::string& n,
                                   const Ball& depth) const {
  const long e = formal_.ramification;
  std::vector<std::string> stretch;
  for (long j = e; j-- > 1;) {
    if (!formal_.stretch[j].is_zero())
      stretch.push_back(
          multiple_text(exact_text(formal_.stretch[j]), power_text(n, fraction(j, e).get_str())));
  }
  const bool is_named = formal_.field.degree(field_generator()) > 1 &&
                        exact_text(field_generator()) == field_generator().name();
  std::array<std::vector<std::string>, 2> series;
  double lost = 0;
  for (long j = 0; j == 0 || compare(j, depth * e) <= 0; ++j) {
    const Vector& term = formal_.series.at(j);
    for (long l = std::ssize(term); l-- > 0;) {
      if (term[l].is_zero()) continue;
      const auto written = [&](const std::string& c) {
        std::string text =
            l > 0 ? multiple_text(c, power_text("log(" + n + ")", std::to_string(l))) : c;
        if (j > 0 && l == 0 && !term[l].as_rational()) text = "(" + text + ")";
        return j == 0 ? text : text + "/" + power_text(n, fraction(j, e).get_str());
      };
      series[0].push_back(written(exact_text(term[l])));
      series[1].push_back(series[0].back());
      if (!is_named || !term[l].contains(field_generator())) continue;
      series[1].back() = written(series_[j][l].to_string(shown_digits));
      if (!series_[j][l].may_be_zero())
        lost = std::max(lost, (at_root(term[l].derivative(field_generator())) * root_).log_abs() -
                                  series_[j][l].log_abs());
    }
  }
  const long lost_digits = std::lround(lost / std::log(10.0));
  return {constant,
          formal_.factorial_power,
          std::ssize(formal_.series[0]) - 1,
          base_.to_string(shown_digits),
          exponent_.may_be_zero() ? "0" : exponent_.to_string(shown_digits),
          exact_text(formal_.base),
          exact_text(formal_.exponent),
          sum_text(stretch),
          sum_text(series[0]),
          is_named ? formal_.field.to_string() : "",
          is_named ? root_.to_string(shown_digits + (lost_digits > 3 ? lost_digits : 0)) : "",
          sum_text(series[1])};
}

}  // namespace oremod::detail
