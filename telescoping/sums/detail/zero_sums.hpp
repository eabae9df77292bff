#pragma once

#include <oremod/telescoping/sums/detail/span.hpp>

namespace oremod::detail {

/// A submodule whose elements' values are 0, wherever they have no pole from span.from on, which it
/// may raise. It is guessed modulo primes, up to a degree, and then proved: the shift preserves it,
/// and its values are 0 at one index. Unless `thorough`, a search that would not pay is left out.
EchelonBasis find_zero_sums(Sweeper& sweeper, AtomSpan& span, bool thorough);

}  // namespace oremod::detail
