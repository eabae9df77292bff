#pragma once

#include <oremod/telescoping/sums/detail/sequence.hpp>

namespace oremod::detail {

/// The least index, from `start` on, from which a recurrence holds.
long first_valid_index(const Annihilated& recurrence, const Values& values, long start);

/// The indices from `start` on at which a recurrence that holds from `valid_from` gives no value.
std::vector<long> undetermined_indices(const Operator& op, long start, long valid_from);

}  // namespace oremod::detail
