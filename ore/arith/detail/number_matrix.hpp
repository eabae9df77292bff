#pragma once

// Matrices of rational numbers, by FLINT's algorithms for them.

#include <optional>

#include <oremod/ore/arith/matrix.hpp>

namespace oremod::detail {

bool holds_only_numbers(const Matrix& a);

Matrix number_product(const Matrix& a, const Matrix& b);
/// Nothing if it is singular.
std::optional<Matrix> number_inverse(const Matrix& a);

/// Primitive, of a square matrix.
Polynomial characteristic_polynomial(const Matrix& a, Symbol x);

}  // namespace oremod::detail
