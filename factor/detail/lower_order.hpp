#pragma once

#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

struct Guess {
  /// Of lower order, and not yet proved.
  std::optional<Operator> op;
  /// If there is none: no recurrence of lower order has this degree or less.
  long searched_degree;
};

/// The highest degree that is searched at an order.
long highest_degree(long order);

/// Looks modulo primes for a recurrence of lower order and about this degree at most.
/// The sequence has the values `state` at `from` and on, and `op` determines the rest.
Guess guess_lower_order(const Operator& op, long from, const Vector& state, long degree);

}  // namespace oremod::detail
