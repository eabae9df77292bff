#pragma once

#include <optional>

#include <oremod/modules/ore_module.hpp>

namespace oremod::detail {

/// A degree d such that each submodule other than 0 has an element whose coordinates are
/// polynomials of degree d at most. It takes an ordinary shift and no parameters. Nothing unless
/// the connection has a limit that is invertible and semisimple.
std::optional<long> submodule_degree_bound(const OreModule& module);

}  // namespace oremod::detail
