#pragma once

// Summation by parts in a shift ring.

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// Operators b of one order less for which h·b(u) is constant on the solutions u of an operator,
/// where h is one term with this quotient.
struct FirstIntegrals {
  Factored quotient;
  std::vector<Operator> operators;
};

/// Every right factor of one order less lies in the span of one of these.
std::vector<FirstIntegrals> first_integrals(const Operator& a);

}  // namespace oremod::detail
