#pragma once

// The one evaluator of expressions without indices. It gives the value, or refuses.

#include <oremod/modules/functions/detail/named_sequence.hpp>
#include <oremod/telescoping/sums/sum.hpp>

namespace oremod::detail {

/// Throws Undefined, Divergent, or Unsupported where convergence or a relation is not decided.
RationalFunction constant_value(const Expression& node, const Names& names,
                                const SumOptions& options, const std::optional<Symbol>& q);

/// The constant that is named by the text of a sum from `first` to infinity.
Symbol series_constant(const Expression& term, Symbol k, long first, const Names& names);

}  // namespace oremod::detail
