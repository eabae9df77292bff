#pragma once

#include <optional>

#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// A bound on the degree of the primitive proper right factors of a primitive operator; negative
/// if there is no such factor. Nothing unless all solutions grow like n!ˢ·λⁿ·nᵈ, with one integer
/// s.
std::optional<long> right_factor_degree_bound(const Operator& a);

}  // namespace oremod::detail
