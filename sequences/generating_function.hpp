#pragma once

#include <oremod/sequences/sequence.hpp>

namespace oremod {

/// A primitive operator of differential_ring(x) that kills Σ a(n)·xⁿ, or Σ a(n)·xⁿ/n!. The values
/// before the start count as 0. Its order need not be the least.
Operator differential_equation(const Sequence& a, Symbol x, bool exponential = false);

}  // namespace oremod
