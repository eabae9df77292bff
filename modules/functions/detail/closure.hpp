#pragma once

#include <oremod/modules/functions/detail/atoms.hpp>

namespace oremod::detail {

/// The products of atoms that some operators make of a germ, which are the basis of a module.
struct Closure {
  /// The hypergeometric ones come first.
  std::vector<AtomProduct> basis;
  /// One for each ring.
  std::vector<Matrix> connections;
  Vector coordinates;

  /// Each ring shifts a coordinate, or differentiates in a parameter. The conditions under which
  /// the connections hold for the values are added to the region.
  Closure(Atoms& atoms, const Germ& germ, const std::vector<Ring>& rings, Region& region);

  ModuleElement element(const std::vector<Ring>& rings) const;
};

/// Nothing if the germ holds another product.
std::optional<Vector> coordinates_in(const std::vector<AtomProduct>& basis, const Germ& germ);

}  // namespace oremod::detail
