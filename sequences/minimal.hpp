#pragma once

#include <oremod/sequences/sequence.hpp>

namespace oremod {

struct MinimalSequence {
  /// With the same values.
  Sequence sequence;
  /// Empty if no lower order is possible. Else no lower order exists up to this degree in n, which
  /// is −1 where unknown relations among constants leave every degree open.
  std::optional<long> searched_degree;
  /// The argument behind either claim, in words.
  std::string grounds;
};

/// Lowers the order of the recurrence, by proved steps, as far as it can.
MinimalSequence minimal(const Sequence& sequence);

}  // namespace oremod
