#include <oremod/factor/detail/local_bounds.hpp>

#include <algorithm>
#include <limits>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/orbits.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {
namespace {

constexpr long unbounded = std::numeric_limits<long>::max() / 4;

/// The valuations of an equation's terms along one orbit.
class OrbitTable {
 public:
  OrbitTable(const Orbit& orbit, const std::vector<Polynomial>& coefficients,
             const std::optional<Factored>& right, const Shift& sigma)
      : order_(std::ssize(coefficients) - 1), first_(orbit.exponents.begin()->first - order_) {
    RandomPoint point;
    std::vector<Words> images;
    images.reserve(coefficients.size());
    for (const Polynomial& c : coefficients) images.push_back(point.restrict(c, sigma.variable()));
    for (long j = first_; j <= orbit.exponents.rbegin()->first + order_; ++j) {
      checkpoint();
      const Polynomial& prime = primes_.emplace_back(sigma.move(orbit.base, j));
      const Words divisor = point.restrict(prime, sigma.variable());
      std::vector<long>& row = valuations_.emplace_back();
      for (std::size_t i = 0; i < coefficients.size(); ++i) {
        const bool may_divide = point.field().divide(images[i], divisor).second.empty();
        row.push_back(may_divide ? multiplicity(coefficients[i], prime) : 0);
      }
      row.push_back(right ? right->exponent_of(prime) : unbounded);
    }
  }

  /// At prime j, the term in Sⁱ has the valuation of its coefficient plus that of y at prime j−i.
  void bound(ValuationBound& result) const {
    const long size = std::ssize(primes_);
    std::vector<long> rising(size);
    std::vector<long> falling(size);
    for (long j = 0; j < size; ++j) rising[j] = least(rising, j, 0) - valuations_[j][0];
    for (long j = size - 1; j >= order_; --j)
      falling[j - order_] = least(falling, j, order_) - valuations_[j][order_];
    // Zeros are claimed only where the whole table sees their effect.
    for (long j = 0; j < size; ++j)
      rising[j] = j + order_ < size ? std::max(rising[j], falling[j]) : 0;
    for (long j = 0; j < size; ++j) {
      result.solution *= Factored::of_irreducible(primes_[j], enforce(degree_limit, rising[j]));
      result.equation *= Factored::of_irreducible(primes_[j], -least(rising, j, -1));
    }
  }

 private:
  static long multiplicity(Polynomial p, const Polynomial& prime) {
    if (p.is_zero()) return unbounded;
    long times = 0;
    for (; auto quotient = exact_quotient(p, prime); ++times) p = std::move(*quotient);
    return times;
  }

  /// The least valuation at prime j of the right side and of the terms but one.
  long least(const std::vector<long>& of_solution, long j, long skipped) const {
    long result = valuations_[j].back();
    for (long i = 0; i <= order_; ++i) {
      if (i != skipped)
        result = std::min(result, valuations_[j][i] + (j >= i ? of_solution[j - i] : 0));
    }
    return result;
  }

  long order_;
  long first_;
  std::vector<Polynomial> primes_;
  std::vector<std::vector<long>> valuations_;
};

}  // namespace

const Shift& shift_of(const Operator& a) {
  if (!a.ring().shift()) throw Unsupported("this needs an operator of a shift ring");
  if (a.is_zero()) throw InputError("the operator is 0");
  return *a.ring().shift();
}

Operator without_trailing_shifts(const Operator& a) {
  return {a.ring(),
          {std::ranges::find_if_not(a.coefficients(), &RationalFunction::is_zero),
           a.coefficients().end()}};
}

ValuationBound valuation_bound(const std::vector<Polynomial>& coefficients,
                               const std::optional<Factored>& right, const Shift& sigma) {
  const Symbol x = sigma.variable();
  const Factored marks = Factored(coefficients.front()) * Factored(coefficients.back()) *
                         right.value_or(Factored()).poles(x);
  ValuationBound result;
  for (const Orbit& orbit : orbits_of(marks, sigma))
    OrbitTable(orbit, coefficients, right, sigma).bound(result);
  if (!sigma.q()) return result;
  const Indicial at_zero = indicial(coefficients, sigma, Place::zero);
  const std::vector<Integer> roots = integer_roots(at_zero.polynomial, sigma);
  long valuation = right ? right->exponent_of(x) - at_zero.rise : 0;
  if (!roots.empty()) valuation = std::min(valuation, enforce(distance_limit, roots.front()));
  result.solution *= Factored::of_irreducible(x, valuation);
  result.equation *= Factored::of_irreducible(x, -valuation - at_zero.rise);
  return result;
}

}  // namespace oremod::detail
