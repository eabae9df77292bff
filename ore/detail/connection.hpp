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

/// For a shift: the least set of basis elements that holds the given ones and whose span the
/// pattern of the connection keeps under so many steps, in order, with the matrix of those steps on
/// it.
std::pair<std::vector<std::size_t>, Matrix> power_on_span(const Ring& ring,
                                                          const Matrix& connection,
                                                          std::vector<std::size_t> members,
                                                          long count);

/// v, ∂(v), …, up to the first that depends on those before it at a random point. It asks the ring
/// only for σ and δ of polynomials. Throws Unlucky.
std::vector<ClearedVector> krylov_chain(const Ring& ring, const Matrix& connection,
                                        const Vector& v);

}  // namespace oremod::detail
