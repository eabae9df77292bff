#pragma once

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// The connection of ring/(ring·a) on the basis 1, ∂, ….
Matrix companion_matrix(const Operator& a);

/// σ on each entry.
Matrix shifted(const Ring& ring, const Matrix& a, long steps = 1);
Vector shifted(const Ring& ring, Vector v, long steps = 1);

/// ∂ on each column.
Matrix step(const Ring& ring, const Matrix& connection, const Matrix& columns);

/// ∂ on coordinates: A·σ(v) + δ(v).
Vector step(const Ring& ring, const Matrix& connection, const Vector& v);

/// So many steps.
Vector steps(const Ring& ring, const Matrix& connection, Vector v, long count);

/// v, ∂(v), …, up to the first that depends on those before it at a random point. It asks the ring
/// only for σ and δ of polynomials. Throws Unlucky.
std::vector<ClearedVector> krylov_chain(const Ring& ring, const Matrix& connection,
                                        const Vector& v);

}  // namespace oremod::detail
