#pragma once

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {

/// An entry of a matrix that is not 0, at consecutive shifts of a point.
struct EntryValues {
  std::size_t row;
  std::size_t column;
  Words values;
};

std::vector<EntryValues> shifted_entries(const Matrix& a, const Shift& sigma, std::size_t count,
                                         RandomPoint& point);

/// Continues solutions of Σ coefficients[i]·Sⁱ to so many shifts of the point. Row t has their
/// values at shift t, and as many rows as the order are given.
std::vector<Words> continued_solutions(std::vector<Words> rows, const Vector& coefficients,
                                       const Shift& sigma, std::size_t count, RandomPoint& point);

/// v, S·v, …, S^(count−1)·v at a point, where S·v = connection·σ(v).
std::vector<Words> krylov_vectors(const Shift& sigma, const Matrix& connection, const Vector& v,
                                  std::size_t count, RandomPoint& point);

Words values_at(const Vector& v, RandomPoint& point);

/// Whether Σ cᵢ·vᵢ = 0.
bool is_relation(const Words& c, const std::vector<Words>& vectors, const PrimeField& field);

}  // namespace oremod::detail
