#pragma once

#include <oremod/sequences/sequence.hpp>

namespace oremod {

/// a(n) without the values before it: by binary splitting, where they are numbers.
RationalFunction far_term(const Sequence& a, long n);

/// a(n) modulo an integer ≥ 2, for a sequence of numbers. Throws InputError if its denominator has
/// no inverse.
Integer far_term(const Sequence& a, long n, const Integer& modulus);

}  // namespace oremod
