#pragma once

#include <oremod/telescoping/detail/sums/sequence.hpp>

namespace oremod::detail {

struct Minimality {
  /// Empty if no lower order is possible.
  std::optional<long> searched_degree;
  std::string grounds;
  /// False if the operator is known to have no factor of order 1, on either side.
  bool may_have_first_order_factors = true;
};

/// Lowers the order of the sequence's recurrence, by proved steps, as far as it can. From the new
/// recurrence's index on, its first and last coefficients do not vanish.
Minimality minimise(Sequence& sequence);

}  // namespace oremod::detail
