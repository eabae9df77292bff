#pragma once

// Modulo p, the power Sᵖ acts linearly, and a factor of order m gives a factor of degree m of its
// characteristic polynomial. In the q-case, q is a root of unity modulo p, and its order takes the
// place of p. What this rules out is ruled out for certain. See Cluzeau and van Hoeij, "Computing
// hypergeometric solutions of linear recurrence equations" (2006), for order 1.

#include <set>

#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// The orders between 1 and a.order() − 1 that a factor of a primitive operator may have.
std::set<long> possible_factor_orders(const Operator& a);

}  // namespace oremod::detail
