#pragma once

#include <oremod/sequences/sequence.hpp>

namespace oremod {

/// A left multiple whose leading coefficient has lost its apparent singularities: those at which no
/// solution has a pole. The operator itself if it has none.
Operator desingularize(const Operator& a);

/// The same values, with that recurrence.
Sequence desingularize(const Sequence& a);

}  // namespace oremod
