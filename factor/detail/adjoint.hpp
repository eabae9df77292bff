#pragma once

// Summation by parts in a shift ring.

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// Sʳ·Σ S⁻ⁱ·aᵢ, for an operator of order r: its adjoint, brought back into its own ring.
Operator reversed(const Operator& a);

/// h·a = h·rest + Δ·h·summed, for a term h with the given quotient.
struct ByParts {
  RationalFunction rest;
  Operator summed;
};
ByParts by_parts(const Operator& a, const RationalFunction& quotient = 1);

/// Operators b of one order less for which h·b(u) is constant on the solutions u of an operator,
/// where h is one term with this quotient.
struct FirstIntegrals {
  Factored quotient;
  std::vector<Operator> operators;
};

/// Every right factor of one order less lies in the span of one of these.
std::vector<FirstIntegrals> first_integrals(const Operator& a);

}  // namespace oremod::detail
