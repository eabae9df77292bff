#pragma once

// Directed graphs on the vertices 0, 1, …. Only graph.cpp includes Boost.Graph, which is slow to
// compile.

#include <cstddef>
#include <utility>
#include <vector>

#include <oremod/modules/ore_module.hpp>

namespace oremod::detail {

using Edges = std::vector<std::pair<std::size_t, std::size_t>>;
using Components = std::vector<std::vector<std::size_t>>;

/// From each basis element to those in its image.
Edges edges_of(const OreModule& module);

/// Each ascending. An edge leads only to its own component or an earlier one.
Components strong_components(std::size_t vertex_count, const Edges& edges);

/// Whatever the direction of the edges. Each ascending, and ordered by their first vertices.
Components connected_components(std::size_t vertex_count, const Edges& edges);

}  // namespace oremod::detail
