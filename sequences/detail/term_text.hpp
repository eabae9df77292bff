#pragma once

#include <string>
#include <vector>

#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/shift.hpp>

namespace oremod::detail {

/// Ways to write a term with this shift quotient, up to a constant, the most natural first. The
/// last has no pole that the term could do without. None if it needs Γ at an algebraic number.
std::vector<ProductText> term_texts(const Factored& quotient, const Shift& sigma);

}  // namespace oremod::detail
