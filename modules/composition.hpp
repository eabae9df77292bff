#pragma once

// The submodules that the shape of a connection matrix shows.

#include <oremod/modules/submodule.hpp>

namespace oremod {

/// Sets of basis elements that ∂ leads from each to each. ∂ leads from a set only to earlier ones.
std::vector<std::vector<std::size_t>> diagonal_blocks(const OreModule& module);

/// The rising submodules that the first block, the first two, … span. Their quotients need not be
/// simple.
std::vector<Submodule> composition_series(const OreModule& module);

/// The element in the subquotient that some basis elements span. They must be a union of blocks,
/// and hold every block that lies between two of theirs.
ModuleElement subquotient(const ModuleElement& element, const std::vector<std::size_t>& indices);

}  // namespace oremod
