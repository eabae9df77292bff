#pragma once

#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {

/// What a table of values fᵢ(xₜ) tells about the polynomials cᵢ with Σ cᵢ·fᵢ = 0.
struct Approximants {
  /// Relations that the last points only confirmed, by rising degree. In each, the coefficient
  /// of xᵉ in cᵢ has the index e·(number of functions) + i.
  std::vector<Words> relations;
  /// No relation of lower degree fits the table.
  long least_degree;
};

/// With a random prime that the vector kernels take, as approximants() needs.
RandomPoint approximant_point();

/// Beckermann and Labahn's iteration, on distinct nodes. A relation counts if it has not changed
/// for some rounds of one point for each function; with 0 rounds, all do.
Approximants approximants(const Words& nodes, const std::vector<Words>& functions,
                          const PrimeField& field, std::size_t rounds = 3);

}  // namespace oremod::detail
