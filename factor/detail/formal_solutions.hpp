#pragma once

// The solutions at infinity of Birkhoff and Trjitzinsky, "Analytic theory of singular difference
// equations" (1933), exactly.

#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// The generator of the number field of a solution.
Symbol field_generator();

/// The solutions that grow like n!^κ·ρⁿ, for the roots ρ of one irreducible polynomial.
struct Growth {
  Rational factorial_power;
  /// In field_generator().
  Polynomial bases;
  long multiplicity;
};

/// Of a primitive operator without parameters whose first coefficient is not 0.
std::vector<Growth> growths(const Operator& op);

/// n!^κ·baseⁿ·exp(Σ stretch[j]·n^(j/e))·n^exponent·Σ series[j][l]·n^(−j/e)·log(n)^l, where e is the
/// ramification. All numbers are polynomials in a root of `field`, and each root gives a solution.
struct FormalSolution {
  Rational factorial_power;
  Polynomial field;
  long ramification = 1;
  RationalFunction base = {};
  Vector stretch = {};
  RationalFunction exponent = {};
  /// series[0] is one power of log(n).
  std::vector<Vector> series = {};
};

/// With series up to n^(−depth). Throws Unsupported if they need a tower of number fields.
std::vector<FormalSolution> formal_solutions(const Operator& op, const Growth& growth, long depth);

/// The same from the series in 1/n of an operator for a(n)/(n!^κ·ρⁿ), which is monic and regular at
/// infinity. They are the coefficients of its shifts, with depth + order + 2 terms each.
std::vector<FormalSolution> regular_solutions(const std::vector<Vector>& terms,
                                              const Growth& growth, long depth);

}  // namespace oremod::detail
