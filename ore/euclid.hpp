#pragma once

// Division in an Ore ring, and what is built on it.

#include <oremod/ore/ore_operator.hpp>

namespace oremod {

template <Field F>
struct Division {
  OreOperator<F> quotient;
  OreOperator<F> remainder;
};

/// a = quotient·b + remainder, with the remainder of lower order than b.
template <Field F>
Division<F> right_divide(OreOperator<F> a, const OreOperator<F>& b) {
  if (b.is_zero()) throw InputError("division by the zero operator");
  std::vector<OreOperator<F>> multiples{b};
  for (long order = b.order(); order < a.order(); ++order) {
    multiples.push_back(multiples.back().raised());
    if (multiples.back().order() <= order)
      throw InputError("this ring's σ sends a coefficient to 0");
  }
  std::vector<F> quotient(multiples.size(), b.ring().zero());
  while (a.order() >= b.order()) {
    checkpoint();
    const std::size_t gap = a.order() - b.order();
    quotient[gap] = a.leading_coefficient() / multiples[gap].leading_coefficient();
    a = a + -quotient[gap] * multiples[gap];
  }
  return {{b.ring(), std::move(quotient)}, std::move(a)};
}

/// a = b·quotient + remainder, with the remainder of lower order than b.
template <Field F>
Division<F> left_divide(OreOperator<F> a, const OreOperator<F>& b) {
  if (b.is_zero()) throw InputError("division by the zero operator");
  OreOperator<F> quotient = OreOperator<F>::zero(b.ring());
  while (a.order() >= b.order()) {
    std::vector<F> coefficients(a.order() - b.order(), b.ring().zero());
    coefficients.push_back(
        b.ring().sigma(a.leading_coefficient() / b.leading_coefficient(), -b.order()));
    const OreOperator<F> term(b.ring(), std::move(coefficients));
    a = a - b * term;
    quotient = quotient + term;
  }
  return {std::move(quotient), std::move(a)};
}

template <Field F>
struct Bezout {
  /// Monic, and equal to u·a + v·b.
  OreOperator<F> gcrd;
  OreOperator<F> u;
  OreOperator<F> v;
  /// a_multiplier·a is a least common left multiple of a and b.
  OreOperator<F> a_multiplier;
};

/// The greatest common right divisor with its cofactors.
template <Field F>
Bezout<F> extended_gcrd(const OreOperator<F>& a, const OreOperator<F>& b) {
  struct Row {
    OreOperator<F> r, u, v;
  };
  const auto normalized = [](Row row) {
    if (row.r.is_zero()) return row;
    const F scale = row.r.ring().one() / row.r.leading_coefficient();
    return Row{scale * row.r, scale * row.u, scale * row.v};
  };
  const OreOperator<F> zero = OreOperator<F>::zero(a.ring());
  const OreOperator<F> one = OreOperator<F>::one(a.ring());
  Row last = normalized({a, one, zero});
  Row next = normalized({b, zero, one});
  while (!next.r.is_zero()) {
    const Division<F> step = right_divide(last.r, next.r);
    Row rest = normalized(
        {step.remainder, last.u - step.quotient * next.u, last.v - step.quotient * next.v});
    last = std::exchange(next, std::move(rest));
  }
  return {last.r, last.u, last.v, next.u};
}

/// The monic greatest common right divisor.
template <Field F>
OreOperator<F> gcrd(OreOperator<F> a, OreOperator<F> b) {
  while (!b.is_zero()) {
    OreOperator<F> rest = right_divide(std::move(a), b).remainder.monic();
    a = std::exchange(b, std::move(rest));
  }
  return a.monic();
}

/// The monic least common left multiple.
template <Field F>
OreOperator<F> lclm(const OreOperator<F>& a, const OreOperator<F>& b) {
  return (extended_gcrd(a, b).a_multiplier * a).monic();
}

/// The same over ℚ(symbols), by the multi-modular path.
Operator lclm(const Operator& a, const Operator& b);

/// The primitive least common left multiple of one or more operators.
Operator primitive_lclm(const std::vector<Operator>& operators);

/// The ring F[∂; σ⁻¹, −δσ⁻¹], which is `ring` with the order of products reversed.
template <Field F>
OreRing<F> adjoint_ring(const OreRing<F>& ring) {
  typename OreRing<F>::Definition reversed{ring.generator(), ring.one()};
  if (ring.definition().sigma) {
    reversed.sigma = [ring](const F& a) { return ring.sigma(a, -1); };
    reversed.sigma_inverse = ring.definition().sigma;
  }
  if (ring.has_delta())
    reversed.delta = [ring](const F& a) { return -ring.delta(ring.sigma(a, -1)); };
  return OreRing<F>(std::move(reversed));
}

/// Σ ∂ⁱ·aᵢ in `target`, which is adjoint_ring(a.ring()) or the ring whose adjoint that is.
/// adjoint(a·b) = adjoint(b)·adjoint(a).
template <Field F>
OreOperator<F> adjoint(const OreOperator<F>& a, const OreRing<F>& target) {
  OreOperator<F> result = OreOperator<F>::zero(target);
  for (std::size_t i = a.coefficients().size(); i-- > 0;) {
    result = result.raised() + OreOperator<F>(target, {a.coefficients()[i]});
  }
  return result;
}

}  // namespace oremod
