// The sequence is a combination of the formal solutions. Its constants are fitted to exact values
// far out, twice, and a constant counts only to the digits on which both fits agree.
#include <oremod/sequences/asymptotics.hpp>

#include <algorithm>
#include <cmath>

#include <oremod/factor/detail/formal_solutions.hpp>
#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/detail/complex.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/sequences/far_term.hpp>

namespace oremod {
namespace {

using detail::Complex;
using detail::field_generator;
using detail::FormalSolution;
using Numbers = std::vector<Complex>;

constexpr long fitted_depth = 16;
constexpr long shown_digits = 20;
constexpr long least_digits = 12;
constexpr double tolerance = 1e-12;
constexpr detail::Limit fit_limit{"the index at which asymptotic constants are fitted", 40'000};

/// A formal solution at one root of its field.
struct Solution {
  FormalSolution formal;
  Complex root;

  Complex at_root(const RationalFunction& f) const {
    const Vector c = detail::coefficients_in(f, field_generator());
    Complex value;
    for (auto each = c.rbegin(); each != c.rend(); ++each)
      value = value * root + Complex(*each->as_rational());
    return value;
  }

  Complex operator()(long n) const {
    const Complex log = Complex(n).log();
    const Complex step = (log / Complex(formal.ramification)).exp();
    Complex stretch;
    for (auto c = formal.stretch.rbegin(); c != formal.stretch.rend(); ++c)
      stretch = stretch * step + at_root(*c);
    Complex series;
    for (auto term = formal.series.rbegin(); term != formal.series.rend(); ++term) {
      Complex own;
      for (auto c = term->rbegin(); c != term->rend(); ++c) own = own * log + at_root(*c);
      series = series / step + own;
    }
    return series *
           (Complex(n + 1).log_gamma() * Complex(formal.factorial_power) +
            at_root(formal.base).log() * Complex(n) + stretch + at_root(formal.exponent) * log)
               .exp();
  }

  /// What decides its size after κ and |ρ|, in order.
  std::vector<double> size() const {
    constexpr long places = 720;
    std::vector<double> result(places);
    for (long j = 1; j < formal.ramification; ++j)
      result[places - j * places / formal.ramification] = at_root(formal.stretch[j]).real();
    result.push_back(at_root(formal.exponent).real());
    result.push_back(static_cast<double>(formal.series[0].size()));
    return result;
  }
};

int compare(const std::vector<double>& a, const std::vector<double>& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (std::abs(a[i] - b[i]) > tolerance) return a[i] < b[i] ? -1 : 1;
  }
  return 0;
}

/// By Gauss's elimination. The points are spread, and irregular so that no period divides them all.
Numbers fit(const Sequence& a, const std::vector<Solution>& solutions, long first) {
  const long size = std::ssize(solutions);
  std::vector<Numbers> rows;
  for (long i = 0; i < size; ++i) {
    const long n = first + (first / (2 * size) + 59) / 60 * 60 * i + i;
    Numbers& row = rows.emplace_back();
    const Complex scale = solutions[0](n);
    for (const Solution& solution : solutions) row.push_back(solution(n) / scale);
    row.push_back(Complex(*far_term(a, n).as_rational()) / scale);
  }
  for (long j = 0; j < size; ++j) {
    std::swap(rows[j], *std::max_element(rows.begin() + j, rows.end(),
                                         [&](const Numbers& x, const Numbers& y) {
                                           return x[j].log_abs() < y[j].log_abs();
                                         }));
    for (long i = 0; i < size; ++i) {
      const Complex multiple = i == j ? Complex() : rows[i][j] / rows[j][j];
      for (long l = j; l <= size; ++l) rows[i][l] = rows[i][l] - multiple * rows[j][l];
    }
  }
  Numbers result;
  for (long j = 0; j < size; ++j) result.push_back(rows[j][size] / rows[j][j]);
  return result;
}

std::string power_text(const std::string& n, const Rational& exponent) {
  return exponent == 1 ? n : n + "^" + detail::as_atom(exponent.get_str());
}

/// A quadratic field is written with a square root.
std::string exact_text(const RationalFunction& f, const Solution& solution) {
  const Vector c = detail::coefficients_in(solution.formal.field, field_generator());
  if (c.size() != 3 || !f.contains(field_generator())) return detail::readable(f);
  Integer square = *(c[1] * c[1] - 4 * c[0] * c[2]).as_integer();
  if (square < 0) return detail::readable(f);
  Integer outside = 1;
  for (long p = 2; p < 1000; ++p) {
    for (; square % (p * p) == 0; outside *= p) square /= p * p;
  }
  const RationalFunction centre = -c[1] / (2 * c[2]);
  const long side = (solution.root - Complex(*centre.as_rational())).real() > 0 ? 1 : -1;
  const RationalFunction radical = Symbol("sqrt(" + square.get_str() + ")");
  return f.substitute(field_generator(), centre + radical * outside * side / (2 * c[2]))
      .to_string();
}

AsymptoticTerm term_of(const Solution& solution, const std::string& constant, const std::string& n,
                       long depth) {
  const FormalSolution& formal = solution.formal;
  const long e = formal.ramification;
  std::vector<std::string> stretch;
  for (long j = e; j-- > 1;) {
    if (!formal.stretch[j].is_zero())
      stretch.push_back(detail::multiple_text(exact_text(formal.stretch[j], solution),
                                              power_text(n, detail::fraction(j, e))));
  }
  std::vector<std::string> series;
  for (long j = 0; j <= depth * e; ++j) {
    for (long l = std::ssize(formal.series[j]); l-- > 0;) {
      if (formal.series[j][l].is_zero()) continue;
      const std::string c = exact_text(formal.series[j][l], solution);
      std::string text = l > 0 ? detail::multiple_text(c, power_text("log(" + n + ")", l)) : c;
      if (j > 0 && l == 0 && !formal.series[j][l].as_rational()) text = "(" + text + ")";
      series.push_back(j == 0 ? text : text + "/" + power_text(n, detail::fraction(j, e)));
    }
  }
  const long degree = formal.field.degree(field_generator());
  const bool is_named = degree > 2 || (degree == 2 && exact_text(field_generator(), solution) ==
                                                          field_generator().name());
  return {constant,
          formal.factorial_power,
          std::ssize(formal.series[0]) - 1,
          solution.at_root(formal.base).to_string(shown_digits),
          solution.at_root(formal.exponent).to_string(shown_digits),
          exact_text(formal.base, solution),
          exact_text(formal.exponent, solution),
          detail::sum_text(stretch),
          detail::sum_text(series),
          is_named ? formal.field.to_string() : "",
          is_named ? solution.root.to_string(shown_digits) : ""};
}

/// The greatest of the solutions whose constants are not 0, each with its constant. None if all
/// are.
std::vector<std::pair<const Solution*, std::string>> dominant(
    const Sequence& a, const std::vector<Solution>& solutions, long first) {
  Numbers before = fit(a, solutions, first);
  for (long n = 2 * first;; n *= 2) {
    const Numbers after = fit(a, solutions, detail::enforce(fit_limit, n));
    std::vector<std::pair<const Solution*, std::string>> result;
    bool is_settled = true;
    std::vector<std::size_t> order(solutions.size());
    for (std::size_t i = 0; i < order.size(); ++i) order[i] = i;
    std::ranges::stable_sort(order, [&](std::size_t i, std::size_t j) {
      return compare(solutions[i].size(), solutions[j].size()) > 0;
    });
    for (const std::size_t i : order) {
      if (!result.empty() && compare(solutions[i].size(), result[0].first->size()) < 0) break;
      // A constant that is 0 shrinks with the error of the series, or is rounding alone.
      const double size = after[i].log_abs();
      if (size < before[i].log_abs() - fitted_depth / 4.0 || size < -350) continue;
      const double digits = (size - (after[i] - before[i]).log_abs()) / std::log(10.0);
      is_settled = is_settled && digits >= least_digits;
      result.emplace_back(
          &solutions[i],
          after[i].to_string(static_cast<long>(std::clamp<double>(digits, 1, shown_digits))));
    }
    if (is_settled) return result;
    before = after;
  }
}

}  // namespace

std::vector<AsymptoticTerm> asymptotics(const Sequence& a, long depth) {
  Vector all = a.op().coefficients();
  for (const auto& entry : a.initial_values()) all.push_back(entry.second);
  if (const std::vector<Symbol> parameters = detail::parameters_of(all, a.shift());
      !parameters.empty())
    throw Unsupported("the growth of this sequence depends on " + parameters.front().name());
  if (depth < 0) throw InputError("the depth may not be negative");
  Vector coefficients = detail::without_trailing_shifts(a.op()).coefficients();
  const long dropped = a.op().order() + 1 - std::ssize(coefficients);
  for (RationalFunction& c : coefficients) c = a.shift()(c, -dropped);
  const Operator op(a.op().ring(), std::move(coefficients));
  const std::vector<detail::Growth> growths = detail::growths(op);
  std::vector<std::pair<std::vector<double>, const detail::Growth*>> sizes;
  for (const detail::Growth& growth : growths) {
    for (const Complex& base : Complex::roots(growth.bases, field_generator()))
      sizes.push_back({{growth.factorial_power.get_d(), base.log_abs()}, &growth});
  }
  std::ranges::stable_sort(
      sizes, [](const auto& x, const auto& y) { return compare(x.first, y.first) > 0; });
  for (auto group = sizes.begin(); group != sizes.end();) {
    const std::vector<double> size = group->first;
    const auto next = std::find_if(group, sizes.end(),
                                   [&](const auto& each) { return compare(each.first, size) < 0; });
    std::vector<Solution> solutions;
    for (const detail::Growth& growth : growths) {
      if (std::none_of(group, next, [&](const auto& each) { return each.second == &growth; }))
        continue;
      for (const FormalSolution& formal : detail::formal_solutions(
               op, growth, std::max(detail::enforce(detail::rank_limit, depth), fitted_depth))) {
        for (const Complex& root : Complex::roots(formal.field, field_generator())) {
          Solution solution{formal, root};
          if (std::abs(solution.at_root(formal.base).log_abs() - size[1]) <= tolerance)
            solutions.push_back(std::move(solution));
        }
      }
    }
    // The next smaller solutions must have died away.
    const double gap =
        next == sizes.end() || next->first[0] < size[0] ? 1 : size[1] - next->first[1];
    const long first =
        std::max({400L, 4 * detail::regular_from(a), static_cast<long>(std::min(1e6, 60 / gap))});
    std::vector<AsymptoticTerm> result;
    for (const auto& [solution, constant] :
         dominant(a, solutions, detail::enforce(fit_limit, first)))
      result.push_back(term_of(*solution, constant, a.shift().index().name(), depth));
    if (!result.empty()) return result;
    group = next;
  }
  if (!std::ranges::all_of(a.shifted(detail::regular_from(a) + dropped).terms(op.order()),
                           &RationalFunction::is_zero))
    throw Unsupported("no solution at infinity fits the values");
  return {};
}

}  // namespace oremod
