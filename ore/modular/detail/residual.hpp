#pragma once

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/arith/shift.hpp>

namespace oremod::detail {

/// Whether Σ cᵢ·Sⁱ(v) has the first coordinates `image`, and no others, where S(v) is the
/// connection times σ(v). This is a proof: cleared of denominators, the total has bounded degree
/// and height, and is evaluated at more points and primes than those allow. Nothing where exact
/// steps are cheaper.
std::optional<bool> is_relation_by_values(const Vector& c, const Matrix& connection,
                                          const Vector& v, const Shift& sigma,
                                          const Vector& image = {});

}  // namespace oremod::detail
