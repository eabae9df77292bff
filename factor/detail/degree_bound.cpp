// The maximal minors of a right factor's solutions are h·z, for a term h and polynomials z without
// a common factor, among which are the factor's coefficients. The quotient of h is a constant times
// a divisor of the first coefficient over a divisor of the last. At infinity the minors grow at
// most by the sum of the factor's exponents d, so deg z ≤ Σ d − (the exponent of h).
#include <oremod/factor/detail/degree_bound.hpp>

#include <map>

#include <oremod/factor/detail/formal_solutions.hpp>
#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/factor/detail/local_types.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

/// For each total size, the greatest total value of a choice of items.
class Knapsack {
 public:
  /// The bound is an integer, so any values of the parameters will do to compare values.
  void offer(long size, RationalFunction value, long times) {
    for (const Symbol parameter : value.symbols()) {
      value = value.substitute(
          parameter,
          samples_.try_emplace(parameter, fraction(1, 101 + 2 * samples_.size())).first->second);
    }
    const Rational number = value.as_rational().value();
    for (long i = 0; i < times; ++i) {
      checkpoint();
      for (const auto& [total, worth] : std::map(best_)) {
        const auto [entry, is_new] = best_.try_emplace(total + size, worth + number);
        if (!is_new && entry->second < worth + number) entry->second = worth + number;
      }
    }
  }

  /// Starts a new choice, with the same values of the parameters.
  std::map<long, Rational> take() { return std::exchange(best_, {{0, 0}}); }

 private:
  std::map<Symbol, Rational> samples_;
  std::map<long, Rational> best_{{0, 0}};
};

RationalFunction root_sum(const Polynomial& p, Symbol x) {
  return -monic_coefficient(p, x, p.degree(x) - 1);
}

/// The sum of f over the roots of an irreducible polynomial, read off f·prime′ modulo it.
RationalFunction trace_of(const RationalFunction& f, const Polynomial& prime, Symbol x) {
  const RationalFunction rest = remainder(f * prime.derivative(x), prime, x);
  return RationalFunction(rest.numerator().coefficient(x, prime.degree(x) - 1),
                          rest.denominator()) /
         prime.leading_coefficient(x);
}

/// Offers the conjugate sets of exponents at infinity, for coefficients whose ends have the
/// highest degree. False if some solution is not of the form λⁿ·nᵈ.
bool offer_exponents(const std::vector<Polynomial>& coefficients, const Shift& sigma,
                     Knapsack& knapsack) {
  const Symbol x = sigma.variable();
  const long degree = coefficients.front().degree(x);
  const auto layer = [&](long power) {
    std::vector<Polynomial> c;
    for (const Polynomial& each : coefficients)
      c.push_back(power < 0 ? 0 : each.coefficient(x, power));
    return Polynomial::from_coefficients(c, x);
  };
  const Polynomial characteristic = layer(degree);
  const Factored factored(characteristic);
  for (const auto& [factor, multiplicity] : factored.factors()) {
    if (!factor.contains(x)) continue;
    if (multiplicity == 1) {  // d = −χ₁(λ)/(λ·χ′(λ))
      const RationalFunction exponent =
          -layer(degree - 1) * inverse_modulo(characteristic.derivative(x) * x, factor, x);
      knapsack.offer(factor.degree(x), trace_of(exponent, factor, x), 1);
      continue;
    }
    if (factor.degree(x) > 1) return false;
    Vector twisted;
    for (long i = 0; i < std::ssize(coefficients); ++i)
      twisted.push_back(coefficients[i] * pow(root_sum(factor, x), i));
    const Factored exponents(indicial(clear_denominators(twisted).numerators, sigma).polynomial);
    if (exponents.degree(x) != multiplicity) return false;
    for (const auto& [part, times] : exponents.factors()) {
      if (part.contains(x)) knapsack.offer(part.degree(x), root_sum(part, x), times);
    }
  }
  return true;
}

/// For each degree of a quotient of divisors of the two ends, how far its term can fall short of
/// the power of n! and the exponential that it grows like.
std::map<long, Rational> shortfalls(const Polynomial& first, const Polynomial& last, Symbol x,
                                    Knapsack& knapsack) {
  for (const long sign : {1, -1}) {
    const Factored end(sign > 0 ? first : last);
    for (const auto& [factor, times] : end.factors()) {
      if (factor.contains(x))
        knapsack.offer(sign * factor.degree(x), root_sum(factor, x) * sign, times);
    }
  }
  return knapsack.take();
}

/// For any Newton polygon, without parameters.
std::optional<long> bound_by_formal_solutions(const Operator& a) {
  constexpr long most_order = 16;
  if (a.order() > most_order || !parameters_of(a.coefficients(), shift_of(a)).empty())
    return std::nullopt;
  // The greatest sum of exponents, by the number of solutions and their power of n!.
  std::map<std::pair<long, Rational>, Rational> best{{{0, 0}, 0}};
  std::vector<Rational> powers;
  for (const Growth& growth : growths(a)) {
    for (const FormalSolution& y : formal_solutions(a, growth, 0)) {
      const long size = y.field.degree(field_generator());
      const Rational trace = trace_of(y.exponent, y.field, field_generator()).as_rational().value();
      powers.insert(powers.end(), size, y.factorial_power);
      for (const auto& [key, total] : std::map(best)) {
        Rational& entry =
            best.try_emplace({key.first + size, key.second + size * y.factorial_power},
                             total + trace)
                .first->second;
        entry = std::max(entry, Rational(total + trace));
      }
    }
  }
  if (std::ssize(powers) != a.order()) return std::nullopt;
  Knapsack knapsack;
  const std::map<long, Rational> terms =
      shortfalls(a.coefficients().front().numerator(), a.leading_coefficient().numerator(),
                 shift_of(a).variable(), knapsack);
  Integer bound = -1;
  for (const auto& [key, total] : best) {
    const auto& [size, power] = key;
    const auto term = terms.find(power.get_num().get_si());
    if (size > 0 && size < a.order() && power.get_den() == 1 && term != terms.end())
      bound = std::max(
          bound, round_down(total + most_added_by_shifts(powers, size) + power + term->second));
  }
  return within(degree_limit, bound) ? std::optional(bound.get_si()) : std::nullopt;
}

/// For solutions that all grow like n!ˢ·λⁿ·nᵈ with one integer s, which need no series.
std::optional<long> bound_by_exponents(const Operator& a) {
  const Shift& sigma = shift_of(a);
  const Symbol x = sigma.variable();
  const long order = a.order();
  const long rise = a.coefficients().front().numerator().degree(x) -
                    a.leading_coefficient().numerator().degree(x);
  if (rise % order != 0) return std::nullopt;
  // Dividing the solutions by Γ(n)ˢ leaves only powers, and changes a factor's degree by |s|·order.
  const long slope = rise / order;
  std::vector<Polynomial> coefficients;
  for (long i = 0; i <= order; ++i) {
    Polynomial& c = coefficients.emplace_back(a.coefficients()[i].numerator());
    for (long j = slope > 0 ? 0 : i; j < (slope > 0 ? i : order); ++j)
      c *= pow(Polynomial(x) + j, std::abs(slope));
    if (c.degree(x) > coefficients.front().degree(x)) return std::nullopt;
  }
  Knapsack knapsack;
  try {
    if (!offer_exponents(coefficients, sigma, knapsack)) return std::nullopt;
    const std::map<long, Rational> growths = knapsack.take();
    const Rational of_term =
        shortfalls(coefficients.front(), coefficients.back(), x, knapsack).at(0);
    Integer bound = -1;
    for (const auto& [size, growth] : growths) {
      if (size > 0 && size < order && growth + of_term >= 0)
        bound = std::max(bound, Integer(round_down(growth + of_term) + std::abs(slope) * size));
    }
    return within(degree_limit, bound) ? std::optional(bound.get_si()) : std::nullopt;
  } catch (const InputError&) {  // a sample value of a parameter is a pole
    return std::nullopt;
  }
}

}  // namespace

// The steepest solution takes the farthest shift. One shift is left out.
Rational most_added_by_shifts(std::vector<Rational> degrees, long m) {
  std::ranges::sort(degrees, std::greater());
  Rational total;
  for (long i = 0; i < m; ++i) total += degrees[i] * (m - i - (degrees[i] < 0 ? 1 : 0));
  return total;
}

std::optional<long> right_factor_degree_bound(const Operator& a) {
  if (a.order() < 2 || a.coefficients().front().is_zero()) return std::nullopt;
  if (shift_of(a).q()) return q_degree_bound(a);
  try {
    const std::optional<long> quick = bound_by_exponents(a);
    return quick ? quick : bound_by_formal_solutions(a);
  } catch (const Unsupported&) {
    return std::nullopt;
  }
}

}  // namespace oremod::detail
