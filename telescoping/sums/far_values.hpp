#pragma once

#include <oremod/sequences/asymptotics.hpp>
#include <oremod/telescoping/sums/sum.hpp>

namespace oremod {

/// As for sequence_of(sum), but by direct summation where that is cheaper.
RationalFunction far_term(const Sum& sum, long n);
Integer far_term(const Sum& sum, long n, const Integer& modulus);
AsymptoticExpansion asymptotic_expansion(const Sum& sum, long depth = 3);

}  // namespace oremod
