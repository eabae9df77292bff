#pragma once

// The denominators of one computation are products of the same few small primes. Dividing by those
// one at a time is far cheaper than a gcd in several variables, and leaves FLINT a coprime pair.

#include <oremod/ore/arith/polynomial.hpp>

namespace oremod::detail {

/// Whether the gcd of these two is dear enough for the functions below.
bool pays_to_know_factors(const Polynomial& a, const Polynomial& b);

/// Divides a and b by the common factors that this thread has met before, and returns their
/// product.
Polynomial cancel_known_factors(Polynomial& a, Polynomial& b);

/// True only if their gcd is an integer. FLINT is slow to see that where one lacks a symbol.
bool share_no_symbolic_factor(const Polynomial& a, const Polynomial& b);

/// Keeps the small irreducible factors of a gcd for the next calls.
void learn_factors(const Polynomial& common);

}  // namespace oremod::detail
