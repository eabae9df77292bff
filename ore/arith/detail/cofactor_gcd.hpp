#pragma once

#include <optional>

#include <oremod/ore/arith/polynomial.hpp>

namespace oremod::detail {

/// Divides a and b by their gcd and returns it, if they are long, are in the same one symbol, and
/// one of them is that gcd times something small. Denominators in one computation mostly are, and
/// FLINT would lift the large gcd where this lifts the small cofactor.
std::optional<Polynomial> cancel_by_cofactor(Polynomial& a, Polynomial& b);

}  // namespace oremod::detail
