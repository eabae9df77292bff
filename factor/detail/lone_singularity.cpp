// Let the leading coefficient vanish at a point that is alone in its orbit. Just one solution is 0
// to the left of it. If a = Q·R, one of Q and R inherits that singularity. If R does, it kills that
// solution, and so is found by guessing. If Q does, the same holds for the transposed product.

#include <oremod/factor/detail/degree_bound.hpp>
#include <oremod/factor/detail/factor_search.hpp>
#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/factor/detail/local_types.hpp>
#include <oremod/factor/detail/lower_order.hpp>
#include <oremod/ore/detail/indicial.hpp>
#include <oremod/ore/euclid.hpp>

namespace oremod::detail {
namespace {

/// With image(i) in place of n in coefficient i.
Operator with_arguments(const Operator& a, const std::function<RationalFunction(long)>& image) {
  Vector coefficients;
  for (long i = 0; i <= a.order(); ++i)
    coefficients.push_back(a.coefficients()[i].substitute(shift_of(a).variable(), image(i)));
  return {a.ring(), std::move(coefficients)};
}

/// n → −n and S → S, which reverses products.
Operator transposed(const Operator& a) {
  return with_arguments(a,
                        [n = shift_of(a).variable()](long i) { return -RationalFunction(n) - i; });
}

/// n → −n and S → S⁻¹, times the power of S that clears it. It keeps right factors.
Operator mirrored(const Operator& a) {
  const Operator backward(a.ring(), {a.coefficients().rbegin(), a.coefficients().rend()});
  return with_arguments(
      backward, [&](long /*i*/) { return -RationalFunction(shift_of(a).variable()) - a.order(); });
}

FactorSearch factor_through(const Operator& a, const RationalFunction& root) {
  const RationalFunction n = shift_of(a).variable();
  const Operator moved = primitive_part(with_arguments(a, [&](long /*i*/) { return n + root; }));
  const std::optional<long> bound = right_factor_degree_bound(a);
  const long degree =
      std::clamp(bound.value_or(2 * degree_of(a) + 30), 0L, highest_degree(a.order() - 1));
  Vector state = unit_vector(a.order(), a.order() - 1);
  for (long i = 1; i < a.order(); ++i) {  // past the zeros, which tell a guess nothing
    RationalFunction total;
    for (long j = 0; j < a.order(); ++j)
      total -= shift_of(a).at(moved.coefficients()[j], i) * state[j];
    state.erase(state.begin());
    state.push_back(total / shift_of(a).at(moved.leading_coefficient(), i));
  }
  const Guess guess = guess_lower_order(moved, a.order(), state, degree);
  if (!guess.op) return {std::nullopt, bound && guess.searched_degree >= *bound};
  Operator factor = with_arguments(*guess.op, [&](long /*i*/) { return n - root; });
  if (!right_divide(a, factor).remainder.is_zero()) factor = gcrd(a, factor);
  return {factor.order() > 0 ? std::optional(factor) : std::nullopt};
}

FactorSearch factor_by_pole(const Operator& a, const RationalFunction& root) {
  FactorSearch right = factor_through(a, root);
  if (right.factor) return right;
  const Operator other = transposed(a);
  const FactorSearch left = factor_through(other, -root - a.order());
  if (left.factor) return {transposed(right_divide(other, *left.factor).quotient)};
  return {std::nullopt, right.is_complete && left.is_complete};
}

}  // namespace

FactorSearch right_factor_by_lone_singularity(const Operator& a) {
  if (shift_of(a).q()) return {};
  for (const SingularOrbit& orbit : singular_orbits(a, a.order())) {
    if (orbit.degree > 1 || orbit.places.size() > 1 || orbit.zeros * orbit.poles > 0) continue;
    const RationalFunction root =
        -monic_coefficient(orbit.places[0].prime, shift_of(a).variable(), 0);
    if (orbit.poles > 0) return factor_by_pole(a, root);
    const FactorSearch found = factor_by_pole(mirrored(a), -root - a.order());
    return {found.factor ? std::optional(mirrored(without_trailing_shifts(*found.factor)))
                         : std::nullopt,
            found.is_complete};
  }
  return {};
}

}  // namespace oremod::detail
