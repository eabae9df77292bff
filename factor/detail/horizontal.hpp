#pragma once

#include <oremod/modules/ore_module.hpp>

namespace oremod::detail {

struct HorizontalSearch {
  long extra_degree = 0;
  /// If there are no more than this, none is computed.
  std::size_t known_count = 0;
};

/// Independent nonzero elements that S fixes, each checked exactly. `backward` is a multiple of
/// the denominator of the connection's inverse. The search stops at a generous degree, so unlike
/// rational_solutions() it may miss some, but it needs no cyclic vector.
std::vector<Vector> horizontal_vectors(const OreModule& module, const Factored& backward,
                                       const HorizontalSearch& search = {});

/// An element whose shifts are a basis: the first basis element if that will do.
ModuleElement cyclic_vector(const OreModule& module);

}  // namespace oremod::detail
