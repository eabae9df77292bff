#pragma once

// Least orders and factors over a number field, by restriction of scalars.

#include <oremod/sequences/sequence.hpp>

namespace oremod::detail {

struct LeastOverField {
  /// A recurrence of lower order, which holds for large n.
  std::optional<Operator> lower = std::nullopt;
  /// Whether nothing is lower than that, if the constants that are not algebraic are independent.
  bool is_least = false;
};

/// For a sequence with this recurrence, and these values from a regular index on. Nothing is sought
/// past a limit on the order times the field's degree.
LeastOverField least_over_field(const Operator& op, long from, const Vector& state);

/// Factors over that field, left to right, whose product is the operator. They come
/// from those of the LCLM of its conjugates, and need not be irreducible.
std::vector<Operator> factors_over_field(const Operator& op);

}  // namespace oremod::detail
