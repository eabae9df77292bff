#pragma once

#include <oremod/telescoping/sums/detail/sweep.hpp>

namespace oremod::detail {

/// Some products of atoms, whose span the shift of one coordinate preserves.
struct AtomSpan {
  Shift x;
  std::vector<AtomProduct> basis = {};
  Matrix connection = {};
  /// The coordinates of the germ that it was made for.
  Vector element = {};
  /// From here on, all of this holds for the values.
  long from = 0;
};

/// With the first coordinate at an index.
Vector values_of(Sweeper& sweeper, const std::vector<AtomProduct>& products, long index);

/// The least value of the first coordinate from which the conditions on it hold.
long first_index(const Region& region);

/// Under the shift of one coordinate. The conditions under which it holds are added to the region,
/// and `from` is left to the caller.
AtomSpan span_of(Atoms& atoms, const Germ& germ, std::size_t coordinate, Region& region);

/// The bytes of the connection of a germ's span, roughly. It stops counting past `most`.
long connection_size(Atoms& atoms, const Germ& germ, long most);

enum class ZeroSums { never, where_it_pays, always };

/// Divides out relations among the values: those that reflections explain, and those that a search
/// modulo a prime finds. Each is proved.
void drop_zero_sums(Sweeper& sweeper, AtomSpan& span, bool thorough);

}  // namespace oremod::detail
