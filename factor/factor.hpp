#pragma once

#include <oremod/factor/factored_operator.hpp>
#include <oremod/ore/arith/matrix.hpp>

namespace oremod {

struct Factorization {
  /// Equal to the operator up to a left factor in n.
  FactoredOperator tree;
  /// For each leaf, from left to right: whether it is proved irreducible over ℚ(n, parameters).
  std::vector<bool> irreducible;
};

/// Splits off first-order factors on both sides, then splits what is left by its eigenring and its
/// exterior square.
Factorization factor(const Operator& a);

/// The coefficients of the highest power of n, or of qⁿ, without a common factor.
Vector characteristic_polynomial(const Operator& a);

}  // namespace oremod
