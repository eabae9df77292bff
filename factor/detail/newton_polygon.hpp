#pragma once

#include <vector>

#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// Solutions with a(n+d)/a(n) ~ λ·n^(slope·d), where d is the slope's denominator and λ is a root
/// of an irreducible polynomial, which is written in n. A factor has some of the same growths.
struct GrowthRate {
  Rational slope;
  Polynomial polynomial;
  long multiplicity;
};

/// Of a primitive operator of an ordinary shift ring, by its Newton polygon at infinity.
std::vector<GrowthRate> growth_rates(const Operator& a);

}  // namespace oremod::detail
