#pragma once

#include <oremod/ore/syntax/expression.hpp>
#include <oremod/sequences/sequence.hpp>

namespace oremod {

/// An expression that equals the sequence from its valid_from() on, if one is found. It is sought
/// among the solutions of the sequence's operator, so minimal() should come first.
std::optional<Expression> closed_form(const Sequence& sequence);

namespace detail {

/// A linear combination of hypergeometric terms that equals the sequence from `first` on.
std::optional<std::string> terms_form(const Sequence& sequence, long first);

}  // namespace detail
}  // namespace oremod
