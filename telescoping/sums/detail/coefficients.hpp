#pragma once

#include <oremod/modules/functions/detail/named_sequence.hpp>

namespace oremod::detail {

/// With each coeff(F,x,M) as calls of sequences, which join the names. A coefficient is a residue,
/// so the telescoper of F/x^(M+1) kills it. It may depend on one index only: one of these, or the
/// variable of a sum around it.
Expression without_coefficients(Expression expression, std::vector<Symbol> indices, Names& names);

}  // namespace oremod::detail
