#pragma once

#include <oremod/ore/ore_operator.hpp>

namespace oremod {

/// The values a(first), a(first + 1), ….
struct Terms {
  long first = 0;
  std::vector<Rational> values;

  /// Reads numbers or fractions that are parted by commas or blanks, or an OEIS b-file, which has
  /// an index and a value on each line. Throws InputError with the place.
  static Terms parse(std::string_view text);
};

/// A recurrence that fits all the terms. It is not proved to hold beyond them.
struct GuessedRecurrence {
  Operator op;
  /// How many more equations it meets than it took to determine it.
  long spare_terms;
};

/// Of the least order that the terms show. Nothing if they are too few to confirm any.
std::optional<GuessedRecurrence> guess_recurrence(const Terms& terms, Symbol n = Symbol("n"));

}  // namespace oremod
