#pragma once

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {

/// v, S·v, …, S^(count−1)·v at a point, where S·v = connection·σ(v).
std::vector<Words> krylov_vectors(const Shift& sigma, const Matrix& connection, const Vector& v,
                                  std::size_t count, RandomPoint& point);

Words values_at(const Vector& v, RandomPoint& point);

/// Whether Σ cᵢ·vᵢ = 0.
bool is_relation(const Words& c, const std::vector<Words>& vectors, const PrimeField& field);

}  // namespace oremod::detail
