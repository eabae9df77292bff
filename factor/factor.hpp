#pragma once

#include <oremod/factor/factored_operator.hpp>
#include <oremod/modules/submodule.hpp>
#include <oremod/ore/arith/matrix.hpp>

namespace oremod {

struct Factorization {
  /// Equal to the operator up to a left factor in n.
  FactoredOperator tree;
  /// For each leaf, from left to right: whether it is proved irreducible over ℚ(n, parameters).
  std::vector<bool> irreducible;
};

/// Splits off first-order factors on both sides, then splits what is left by its eigenring and its
/// exterior powers.
Factorization factor(const Operator& a);

/// The same for each leaf of a tree.
Factorization factor_leaves(const FactoredOperator& tree);

struct ModuleFactorization {
  /// Rising submodules, of which the last is the module.
  std::vector<Submodule> series;
  /// Whether the first, and each quotient of one by the one before, is proved to be simple.
  bool is_complete;
};

/// For a module over a shift ring, with an invertible connection.
ModuleFactorization factor_module(const OreModule& module);

/// The coefficients of the highest power of n, or of qⁿ, without a common factor.
Vector characteristic_polynomial(const Operator& a);

}  // namespace oremod
