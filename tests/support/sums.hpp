#pragma once

#include <oremod/telescoping/sums/recurrence.hpp>

namespace oremod::testing {

/// Every claim of a result, against direct summation at `span` more indices than it names.
void expect_true_of(const std::string& sum, const Recurrence& found, long span);

/// The sum's recurrence, which must be true and have this order.
Recurrence checked(const std::string& sum, long order);

/// False if the sum is refused as beyond what can be decided.
bool expect_right_or_refused(const std::string& sum, long span);

}  // namespace oremod::testing
