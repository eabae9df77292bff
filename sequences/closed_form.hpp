#pragma once

#include <optional>

#include <oremod/ore/syntax/expression.hpp>
#include <oremod/sequences/sequence.hpp>

namespace oremod {

/// An expression that equals the sequence from its valid_from() on, if one is found: in
/// hypergeometric terms, powers of quadratic irrationals, harmonic numbers and indefinite sums, or
/// one such form without sums for each residue class. It is sought among the solutions of the
/// sequence's operator, so minimal() should come first.
std::optional<Expression> closed_form(const Sequence& sequence);

}  // namespace oremod
