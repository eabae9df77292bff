#pragma once

#include <oremod/modules/functions/detail/formal_function.hpp>
#include <oremod/modules/reduction/detail/module_reduction.hpp>
#include <oremod/telescoping/detail/repeated_quotient.hpp>

namespace oremod::detail {

/// An expression modulo differences or derivatives in the variables of all rings but the first.
class FormalSum {
 public:
  FormalSum(const Expression& expression, const std::vector<Ring>& rings, const Names& names)
      : function_(expression, rings, names) {}

  FormalFunction& function() { return function_; }
  /// Throws NoTelescoper.
  const RepeatedQuotient& quotient() {
    const std::vector<Ring>& rings = function_.element().module().rings();
    if (rings.size() < 2) throw InputError("the summand has no recurrence variable");
    std::vector<Symbol> variables;
    for (std::size_t i = 1; i < rings.size(); ++i) variables.push_back(*rings[i].variable());
    return quotient_ ? *quotient_ : quotient_.emplace(function_.element(), variables);
  }

 private:
  FormalFunction function_;
  std::optional<RepeatedQuotient> quotient_;
};

}  // namespace oremod::detail
