#pragma once

#include <vector>

#include <oremod/ore/detail/indicial.hpp>
#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// A side of a lower convex hull, with the indices of all points on it, ascending.
struct HullSide {
  Rational slope;
  std::vector<long> indices;
};

/// From left to right, for heights by their index.
std::vector<HullSide> lower_hull(const std::map<long, Rational>& heights);

/// The terms of an operator that balance, at a place, on solutions whose quotient is like x^slope.
struct NewtonEdge {
  Rational slope;
  /// For each power of S, the coefficient of the dominant power of x.
  std::map<long, Polynomial> terms;
};

/// Of a primitive operator, by rising powers of S.
std::vector<NewtonEdge> newton_edges(const Operator& a, Place place);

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
