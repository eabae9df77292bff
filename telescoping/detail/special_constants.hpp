#pragma once

// Whether what holds for a term with generic parameters holds at the constants that its aliases
// name. An identity always does. A claim that something does not exist needs these tests.

#include <oremod/modules/functions/term.hpp>

namespace oremod::detail {

/// Whether the module M keeps its basis: no two factors of the term fall into one orbit, and
/// nothing cancels at infinity. False proves nothing.
bool keeps_its_module(const Term& term);

/// Whether, in addition, so many shifts of the term's class stay independent.
bool keeps_its_order(const Term& term, long order);

}  // namespace oremod::detail
