#pragma once

// A submodule's values are 0 for good if they are at one index past the poles of its echelon basis,
// since the shift of that basis is a regular combination of it.

#include <optional>

#include <oremod/sequences/detail/realization.hpp>

namespace oremod::detail {

struct FoundZeroSums {
  /// Of a submodule whose values are proved to be 0. It may be empty.
  EchelonBasis basis;
  /// The values of the module's basis have no relation of a lower degree.
  long least_degree = 0;
};

/// Guesses relations of about this degree at most modulo primes, and proves them. The realization
/// is advanced past their poles.
FoundZeroSums find_zero_sums(Realization& a, long degree);

/// The same sequence in the quotient by those.
Realization modulo(const Realization& a, const EchelonBasis& zero_sums);

/// An index from which the values are proved to be 0. Nothing if they are not 0 at the limit on
/// indices. It takes no constants, and builds an operator only as a last resort.
std::optional<long> vanishes_from(Realization a);

}  // namespace oremod::detail
