#pragma once

#include <oremod/modules/functions/detail/named_sequence.hpp>

namespace oremod::detail {

/// A call of `product`, or its reciprocal, in terms of powers, pochhammers, and a sequence that is
/// added to `names`. A formal product is never empty.
Expression without_product(const Expression& call, bool inverted, std::vector<Symbol> variables,
                           const std::optional<Symbol>& q, bool is_formal, Names& names);

}  // namespace oremod::detail
