#include <oremod/telescoping/sums/detail/strip.hpp>

#include <algorithm>

#include <oremod/modules/summands/detail/product.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>

namespace oremod::detail {
namespace {

std::vector<Polynomial> line_equations(const Strip& strip, const Shift& n, const Shift& k) {
  const RationalFunction x = k.variable();
  const RationalFunction y = n.variable();
  std::vector<Polynomial> primes;
  for (long c = strip.low; c < strip.low + strip.beta; ++c) {
    const Polynomial p = (k.q() ? pow(x, strip.beta) - pow(y, strip.alpha) * k.point(c)
                                : x * strip.beta - y * strip.alpha - c)
                             .numerator();
    primes.push_back(p.leading_integer() < 0 ? -p : p);
  }
  return primes;
}

}  // namespace

bool Strip::is_positive(const Form& form, long c) const {
  const long growth = form.slopes[0] * beta + form.slopes[1] * alpha;
  return growth != 0 ? growth > 0 : form.slopes[1] * c + form.constant * beta > 0;
}

void StripFinder::add(const Summation& summation) {
  for (const Form& form : summation.forms()) add_cut(form);
  for (const Polynomial& prime : summation.denominators)
    add_poles(Factored::of_irreducible(prime, -1), summation.term);
}

void StripFinder::add_poles(const Factored& f, const Term& term) {
  for (const auto& [prime, exponent] : f.factors()) {
    const std::optional<Form> form = exponent < 0 ? pole_form(prime, term) : std::nullopt;
    if (!form) continue;
    add_cut(*form);
    add_cut(*form + 1);
  }
}

void StripFinder::add_cut(const Form& form) {
  const Form rising =
      (form.slopes[1] != 0 ? form.slopes[1] : form.slopes[0]) < 0 ? form.complement() : form;
  if (!form.is_moving()) {
    if (rising.slopes[0] != 0)
      threshold_.raise_to(round_up(fraction(1 - rising.constant, rising.slopes[0])));
    return;
  }
  const Rational slope = fraction(-rising.slopes[0], rising.slopes[1]);
  const long alpha = enforce(slope_limit, slope.get_num());
  const long beta = enforce(slope_limit, slope.get_den());
  // The sign changes just below this line. A step in k moves c by β, and one in n by −α.
  const long above = round_up(fraction((1 - rising.constant) * beta, rising.slopes[1])).get_si();
  const Strip reach{alpha, beta, above - std::max(beta, -alpha), above - 1 + std::max(0L, alpha)};
  Strip& strip = strips_.try_emplace(slope, reach).first->second;
  strip.low = std::min(strip.low, reach.low);
  strip.high = std::max(strip.high, reach.high);
  enforce(distance_limit, (strip.high - strip.low) / beta);
}

std::vector<Strip> StripFinder::strips() const {
  std::vector<Strip> result;
  for (const auto& [slope, strip] : strips_) {
    if (!result.empty()) {
      const Strip& below = result.back();
      threshold_.raise_to(
          round_down((fraction(below.high, below.beta) - fraction(strip.low, strip.beta)) /
                     (slope - fraction(below.alpha, below.beta))) +
          1);
    }
    result.push_back(strip);
  }
  return result;
}

StripModule::StripModule(const Strip& strip, const Term& reference)
    : strip_(strip),
      reference_(pure_part(reference)),
      n_(reference.shift(reference.variables()[0])),
      k_(reference.shift(reference.variables()[1])),
      primes_(line_equations(strip, n_, k_)),
      degree_(enforce(dimension_limit, reference.q() ? strip.beta * strip.beta : strip.beta) /
              strip.beta),
      module_(shift_ring(n_), connection()) {}

std::pair<std::size_t, long> StripModule::locate(long c) const {
  const long steps = round_down(fraction(c - strip_.low, strip_.beta)).get_si();
  return {c - strip_.low - steps * strip_.beta, steps};
}

Factored StripModule::collapse_on(const Product& product, std::size_t index) const {
  const RationalFunction k =
      (RationalFunction(n_.index()) * strip_.alpha + strip_.low + static_cast<long>(index)) /
      strip_.beta;
  return collapse(
             product, k_.q(),
             [&](const RationalFunction& rung) { return rung.substitute(k_.index(), k).is_zero(); })
      .value();
}

void StripModule::add_value(Vector& to, const RationalFunction& value, std::size_t index) const {
  const Vector digits =
      coefficients_in(remainder(value, primes_[index], k_.variable()), k_.variable());
  for (std::size_t i = 0; i < digits.size(); ++i) to[index * degree_ + i] += digits[i];
}

Matrix StripModule::connection() const {
  std::vector<Vector> columns;
  for (long j = 0; j < strip_.beta; ++j) {
    const auto [index, steps] = locate(strip_.low + j + strip_.alpha);
    const Factored quotient = collapse_on(
        shifted_over_itself(reference_.product(), {{n_.index(), 1}, {k_.index(), steps}}), index);
    RationalFunction value = residue(quotient, primes_[index], 1, k_.variable());
    for (std::size_t i = 0; i < degree_; ++i, value *= k_(RationalFunction(k_.variable()), steps))
      add_value(columns.emplace_back(strip_.beta * degree_), value, index);
  }
  return Matrix::from_columns(strip_.beta * degree_, std::move(columns));
}

const RationalFunction& StripModule::weight(const Summation& member, long c) {
  if (const auto known = weights_.find({&member, c}); known != weights_.end()) return known->second;
  const auto [index, steps] = locate(c);
  const Product pure = pure_part(member.term).product();
  Product quotient = shifted_over_itself(pure, {{k_.index(), steps}});
  const auto below = weights_.find({&member, c - strip_.beta});
  if (below != weights_.end()) {
    quotient = multiply(std::move(quotient),
                        power(shifted_over_itself(pure, {{k_.index(), steps - 1}}), -1));
  } else {
    quotient = multiply(multiply(std::move(quotient), pure), power(reference_.product(), -1));
  }
  RationalFunction value = residue(collapse_on(quotient, index), primes_[index], 1, k_.variable());
  if (below != weights_.end())
    value = remainder(value * below->second, primes_[index], k_.variable());
  return weights_[{&member, c}] = std::move(value);
}

ModuleElement StripModule::sum(const Summation& member, const Certificate& f, long first,
                               long last) {
  const Symbol x = k_.variable();
  Vector total(module_.dimension());
  for (long c = first; c <= last; ++c) {
    const Signs positive = [&](const Form& form) { return strip_.is_positive(form, c); };
    if (!member.in_range(positive) || member.status(positive) != Status::live) continue;
    const auto [index, steps] = locate(c);
    const Polynomial& prime = primes_[index];
    RationalFunction value;
    const Certificate here = f.shifted(k_, steps);
    for (const auto& [coefficient, numerator, factor] : here.summands()) {
      checkpoint();
      if (factor.exponent_of(prime) != 0) continue;
      const long depth = numerator.denominator().degree(x);
      value += coefficient * remainder(numerator * pow(RationalFunction(x), depth), prime, x) *
               residue(factor * Factored::of_irreducible(x, -depth), prime, 1, x);
    }
    add_value(total, value * weight(member, c), index);
  }
  return module_.element(std::move(total));
}

}  // namespace oremod::detail
