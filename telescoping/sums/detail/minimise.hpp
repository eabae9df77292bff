#pragma once

#include <oremod/telescoping/sums/detail/sequence.hpp>

namespace oremod::detail {

struct Minimality {
  /// Empty if no lower order is possible.
  std::optional<long> searched_degree;
  std::string grounds;
  /// False if the operator has no factor of order 1, or is too large to look for one.
  bool may_have_first_order_factors = true;
};

/// Whether exact searches for its factors, which are extras, are worth their time.
bool is_small_enough_to_search(const Operator& op);

/// Lowers the order of the sequence's recurrence, by proved steps, as far as it can. From the new
/// recurrence's index on, its first and last coefficients do not vanish.
Minimality minimise(Sequence& sequence);

}  // namespace oremod::detail
