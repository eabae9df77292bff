#pragma once

// Terms that hold the remainder of another series. Their recurrence has a solution h that is not
// summable, and t(k) = −h(k)·Σ_{j≥k} w(j). No ball shows that the rest of h's share is 0, but the
// exact value of that series does.

#include <oremod/modules/functions/detail/named_sequence.hpp>
#include <oremod/sequences/detail/series.hpp>

namespace oremod::detail {

/// Of a minimal sequence of numbers from 0 on: its own series, or one with the same sum that holds
/// no remainder. Throws as Series does.
Series series_of(const Sequence& terms, const Names& names);

}  // namespace oremod::detail
