#include <oremod/factor/detail/local_types.hpp>

#include <algorithm>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/detail/orbits.hpp>

namespace oremod::detail {

// The valuation is at least minus the poles met so far, and the total less the zeros still ahead.
std::vector<long> SingularOrbit::lowest_exponents(long exponent) const {
  std::vector<long> result;
  long fallen = 0;
  long ahead = zeros;
  long valuation = 0;
  for (const Place& place : places) {
    fallen += place.poles;
    ahead -= place.zeros;
    result.push_back(std::max(-fallen, exponent - ahead) - valuation);
    valuation += result.back();
  }
  return result;
}

std::vector<SingularOrbit> singular_orbits(const Operator& a) {
  const Shift& sigma = shift_of(a);
  const Factored first(a.coefficients().front());
  const Factored last = sigma(Factored(a.leading_coefficient()), 1 - a.order());
  std::vector<SingularOrbit> result;
  for (const Orbit& orbit : orbits_of(first * last, sigma)) {
    SingularOrbit& singular = result.emplace_back();
    singular.degree = orbit.base.degree(sigma.variable());
    for (auto entry = orbit.exponents.rbegin(); entry != orbit.exponents.rend(); ++entry) {
      const Polynomial prime = sigma.move(orbit.base, entry->first);
      singular.places.push_back({prime, first.exponent_of(prime), last.exponent_of(prime)});
      singular.zeros += singular.places.back().zeros;
      singular.poles += singular.places.back().poles;
    }
  }
  std::ranges::stable_sort(result, std::greater(), &SingularOrbit::degree);
  return result;
}

RationalFunction monic_coefficient(const Polynomial& p, Symbol x, long power) {
  return {p.coefficient(x, power), p.leading_coefficient(x)};
}

void TypeSieve::tabulate(std::size_t length) {
  const PrimeField& field = point_.field();
  const std::size_t order = a_.order();
  std::vector<Words> coefficients;
  for (const RationalFunction& c : a_.coefficients())
    coefficients.push_back(point_.shifted_values(c, shift_of(a_), length));
  const Shift& sigma = shift_of(a_);
  const Words monomials = point_.shifted_values(monomial_, sigma, length);
  solutions_.assign(length, Words(order));
  for (std::size_t t = 0; t < order; ++t) solutions_[t][t] = 1;
  for (std::size_t t = 0; t + order < length; ++t) {
    Word scale = field.negate(coefficients[order][t]);
    for (std::size_t i = order; i-- > 0;) {
      scale = field.multiply(scale, monomials[t + i]);
      field.add_multiple(solutions_[t + order], field.divide(coefficients[i][t], scale),
                         solutions_[t + i]);
    }
  }
  inverse_factorials_ = {1};
  for (long t = 1; t < static_cast<long>(length); ++t) {
    inverse_factorials_.push_back(
        field.divide(inverse_factorials_.back(),
                     sigma.q() ? field.subtract(1, field.power(point_[*sigma.q()], t)) : t));
  }
  reciprocals_.clear();
}

// Up to a constant, the reciprocal of a product up to t is the product from t on.
const Words& TypeSieve::reciprocal_term(std::size_t orbit, long exponent) {
  Words& table = reciprocals_[{orbit, exponent}];
  if (!table.empty()) return table;
  const PrimeField& field = point_.field();
  const Shift& sigma = shift_of(a_);
  table.assign(solutions_.size(), 1);
  const std::vector<long> exponents = orbits_[orbit].lowest_exponents(exponent);
  for (std::size_t i = 0; i < exponents.size(); ++i) {
    if (exponents[i] == 0) continue;
    const Polynomial& prime = orbits_[orbit].places[i].prime;
    const RationalFunction monic(prime, prime.leading_coefficient(sigma.variable()));
    const Words values =
        point_.shifted_values(exponents[i] > 0 ? monic : monic.inverse(), sigma, table.size());
    for (std::size_t t = 0; t < table.size(); ++t)
      table[t] = field.multiply(table[t], field.power(values[t], std::abs(exponents[i])));
  }
  for (std::size_t t = table.size() - 1; t-- > 0;)
    table[t] = field.multiply(table[t], table[t + 1]);
  return table;
}

// Some combination of the solutions, over the term, must be killed by the product of E − 1, or of
// E − qᵉ, over the powers e. Its coefficients are binomials.
bool TypeSieve::admits(const std::vector<long>& exponents, long low, long high) {
  const long degree = high - low;
  const std::optional<Symbol>& q = shift_of(a_).q();
  const PrimeField& field = point_.field();
  const std::size_t order = a_.order();
  const std::size_t length = degree + 2 + order;
  if (solutions_.size() < length) tabulate(2 * length);
  Words weights(length, 1);
  for (std::size_t orbit = 0; orbit < exponents.size(); ++orbit) {
    const Words& table = reciprocal_term(orbit, exponents[orbit]);
    for (std::size_t t = 0; t < length; ++t) weights[t] = field.multiply(weights[t], table[t]);
  }
  std::vector<Words> conditions(order + 1, Words(order));
  for (long t = 0; t <= degree + 1; ++t) {
    const long rest = degree + 1 - t;
    Word binomial = field.multiply(inverse_factorials_[t], inverse_factorials_[rest]);
    if (q)
      binomial =
          field.multiply(binomial, field.power(point_[*q], rest * (rest - 1) / 2 + rest * low));
    for (std::size_t offset = 0; offset <= order; ++offset) {
      field.add_multiple(
          conditions[offset],
          field.multiply(t % 2 == 0 ? binomial : field.negate(binomial), weights[t + offset]),
          solutions_[t + offset]);
    }
  }
  ModularEchelon echelon(field);
  for (Words& condition : conditions) echelon.insert(std::move(condition));
  return echelon.pivots().size() < order;
}

}  // namespace oremod::detail
