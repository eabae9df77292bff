#pragma once

#include <optional>

#include <oremod/factor/factored_operator.hpp>
#include <oremod/modules/functions/telescoping_module.hpp>

namespace oremod {

/// A telescoper L of a term H, with L(H) = Σ Δ(C·H) over the summation variables.
struct Telescoper {
  FactoredOperator op;
  /// One for each summation variable, or none if they were not asked for.
  std::vector<Certificate> certificates;
};

/// The minimal telescoper of the module's element, as LCLM(L₊, L₋, …)·R.
FactoredOperator factored_telescoper(const TelescopingModule& module, const ModuleElement& element);

/// The same for a class in any quotient that has one operator left: a product over its poles and
/// its blocks, each split by symmetries. It is checked at a fresh prime.
FactoredOperator factored_telescoper(const Quotient& quotient, const ModuleElement& element);

enum class Method {
  factored,    ///< right factors from denominators, and eigenspaces of symmetries
  reduction,   ///< one cyclic vector in M
  zeilberger,  ///< the classic algorithm
  simplified   ///< Mohammed and Zeilberger's, for proper terms; it may give a left multiple
};

struct TelescopeOptions {
  Method method = Method::factored;
  /// One primitive operator in place of the tree.
  bool expand = false;
  bool certificate = false;
  /// Keeps the factored form even where one operator is much smaller.
  bool keep_factors = false;
};

/// Throws NoTelescoper if none exists, and Unsupported if the method does not apply.
Telescoper telescope(const Term& term, const TelescopeOptions& options = {});

}  // namespace oremod
