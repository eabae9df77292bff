#pragma once

#include <oremod/telescoping/sums/detail/sequence.hpp>

namespace oremod::detail {

struct Guess {
  /// Of lower order, and not yet proved.
  std::optional<Operator> op;
  /// If there is none: no recurrence of lower order has this degree or less.
  long searched_degree;
};

/// The highest degree that is searched at an order.
long highest_degree(long order);

/// Looks modulo primes for a recurrence of lower order and about this degree at most. The given
/// one must hold, and be regular at both ends, from its index on.
Guess guess_lower_order(const Annihilated& recurrence, const Values& values, long degree);

}  // namespace oremod::detail
