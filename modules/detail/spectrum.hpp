#pragma once

// Polynomials in a linear map.

#include <oremod/ore/arith/factored.hpp>
#include <oremod/ore/arith/matrix.hpp>

namespace oremod::detail {

/// The variable of such polynomials. No user's symbol has its name.
Symbol eigenvalue();

/// The powers of the irreducible factors of a polynomial in eigenvalue().
std::vector<Polynomial> primary_factors(const Polynomial& p);

/// The primary factors of the minimal polynomial, each with the kernel of its value at the map.
std::vector<std::pair<Polynomial, EchelonBasis>> primary_decomposition(const Matrix& map);

/// The coefficients of the polynomial that is 1 modulo `factor` and 0 modulo whole/factor.
Vector idempotent(const Polynomial& factor, const Polynomial& whole);

/// Σ coefficients[i]·mapⁱ·columns.
Matrix apply_polynomial(const Vector& coefficients, const Matrix& map, const Matrix& columns);

}  // namespace oremod::detail
