#pragma once

#include <vector>

#include <oremod/ore/arith/polynomial.hpp>

namespace oremod::detail {

/// As irreducible_factors() without the multiplicities, but a long polynomial in one symbol only
/// loses its small roots. What is left is mostly irreducible, and a proof of that is costly.
std::vector<Polynomial> rough_factors(const Polynomial& p);

}  // namespace oremod::detail
