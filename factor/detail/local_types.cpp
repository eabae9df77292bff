#include <oremod/factor/detail/local_types.hpp>

#include <algorithm>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/orbits.hpp>
#include <oremod/ore/modular/detail/krylov.hpp>

namespace oremod::detail {
namespace {

/// The maximal minors of some rows, by Laplace's expansion along the last.
class Wedge {
 public:
  Wedge(long width, long size) {
    for (long level = 1; level <= size; ++level) {
      const std::vector<std::vector<long>> smaller = subsets(width, level - 1);
      auto& minors = levels_.emplace_back();
      for (const std::vector<long>& subset : subsets(width, level)) {
        auto& terms = minors.emplace_back();
        for (const long column : subset) {
          std::vector<long> rest = subset;
          std::erase(rest, column);
          terms.emplace_back(column, std::ranges::find(smaller, rest) - smaller.begin());
        }
      }
    }
  }

  Words operator()(const Words* rows, Word scale, const PrimeField& field) const {
    Words result{scale};
    for (const auto& minors : levels_) {
      Words next;
      for (const auto& terms : minors) {
        Word total = 0;
        for (const auto& [column, rest] : terms)
          total = field.subtract(field.multiply((*rows)[column], result[rest]), total);
        next.push_back(total);
      }
      result = std::move(next);
      ++rows;
    }
    return result;
  }

 private:
  std::vector<std::vector<std::vector<std::pair<long, long>>>> levels_;
};

}  // namespace

std::vector<std::vector<long>> subsets(long count, long size) {
  if (size == 0) return {{}};
  std::vector<std::vector<long>> result;
  for (long last = size - 1; last < count; ++last) {
    for (std::vector<long>& subset : subsets(last, size - 1))
      result.emplace_back(std::move(subset)).push_back(last);
  }
  return result;
}

void for_each_type(const std::vector<SingularOrbit>& orbits, long degree, long& steps,
                   const std::function<void(const std::vector<long>&)>& visit) {
  // The least and the greatest degree that the orbits from each one on can make up.
  std::vector<std::pair<long, long>> reach(orbits.size() + 1);
  for (std::size_t i = orbits.size(); i-- > 0;) {
    reach[i] = {reach[i + 1].first - orbits[i].poles * orbits[i].degree,
                reach[i + 1].second + orbits[i].zeros * orbits[i].degree};
  }
  std::vector<long> exponents(orbits.size());
  const auto choose = [&](const auto& next, std::size_t i, long left) {
    if (left < reach[i].first || left > reach[i].second) return;
    enforce(candidate_limit, ++steps);
    checkpoint();
    if (i == orbits.size()) return visit(exponents);
    for (exponents[i] = -orbits[i].poles; exponents[i] <= orbits[i].zeros; ++exponents[i])
      next(next, i + 1, left - exponents[i] * orbits[i].degree);
  };
  choose(choose, 0, degree);
}

Factored quotient_of_type(const std::vector<SingularOrbit>& orbits,
                          const std::vector<long>& exponents, Symbol x) {
  Factored quotient;
  for (std::size_t i = 0; i < exponents.size(); ++i) {
    const Polynomial& prime = orbits[i].places[0].prime;
    quotient *=
        pow(Factored::of_irreducible(prime) / Factored(prime.leading_coefficient(x)), exponents[i]);
  }
  return quotient;
}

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

std::vector<SingularOrbit> singular_orbits(const Operator& a, long size) {
  const Shift& sigma = shift_of(a);
  const Factored last = sigma(Factored(a.leading_coefficient()), size - a.order());
  const Factored first(a.coefficients().front().numerator());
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
  const Shift& sigma = shift_of(a_);
  std::vector<Words> values(order, Words(order));
  for (std::size_t t = 0; t < order; ++t) values[t][t] = 1;
  values = continued_solutions(values, a_.coefficients(), sigma, length + size_ - 1, point_);
  const Words monomials = point_.shifted_values(monomial_.inverse(), sigma, length);
  const Wedge wedge(a_.order(), size_);
  solutions_.clear();
  Word scale = 1;
  for (std::size_t t = 0; t < length; scale = field.multiply(scale, monomials[t++]))
    solutions_.push_back(wedge(&values[t], scale, field));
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
  if (solutions_.empty()) tabulate(2 * (degree + 2 + a_.order()));
  const std::size_t order = solutions_.front().size();
  const std::size_t length = degree + 2 + order;
  if (solutions_.size() < length) tabulate(2 * length);
  Words weights(length, 1);
  for (std::size_t orbit = 0; orbit < exponents.size(); ++orbit) {
    const Words& table = reciprocal_term(orbit, exponents[orbit]);
    for (std::size_t t = 0; t < length; ++t) weights[t] = field.multiply(weights[t], table[t]);
  }
  Words binomials;
  for (long t = 0; t <= degree + 1; ++t) {
    const long rest = degree + 1 - t;
    Word binomial = field.multiply(inverse_factorials_[t], inverse_factorials_[rest]);
    if (q)
      binomial =
          field.multiply(binomial, field.power(point_[*q], rest * (rest - 1) / 2 + rest * low));
    binomials.push_back(t % 2 == 0 ? binomial : field.negate(binomial));
  }
  std::vector<Words> conditions(order + 1, Words(order));
  Words quotients(length);
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t t = 0; t < length; ++t)
      quotients[t] = field.multiply(weights[t], solutions_[t][i]);
    for (std::size_t offset = 0; offset <= order; ++offset)
      conditions[offset][i] = field.dot(binomials.data(), &quotients[offset], binomials.size());
  }
  ModularEchelon echelon(field);
  for (Words& condition : conditions) echelon.insert(std::move(condition));
  return echelon.pivots().size() < order;
}

}  // namespace oremod::detail
