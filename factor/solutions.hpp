#pragma once

// Solutions in closed form, over ℚ(parameters), of recurrences in a shift ring.

#include <vector>

#include <oremod/modules/ore_module.hpp>

namespace oremod {

/// A basis of the polynomials that a nonzero operator kills.
Vector polynomial_solutions(const Operator& a);

/// A basis of the rational functions that a nonzero operator kills.
Vector rational_solutions(const Operator& a);

/// The left side of an equation takes `solution` to Σ constants[j]·right_sides[j].
template <class Solution>
struct Parametrised {
  Vector constants;
  Solution solution;
};

/// A basis of the solutions of a(y) = Σ cⱼ·right_sides[j]. Those with c = 0 come first, and each
/// other c ends at a later right side than the one before.
std::vector<Parametrised<RationalFunction>> rational_solutions(const Operator& a,
                                                               const Vector& right_sides);

/// The same for the system S(y) − y = Σ cⱼ·right_sides[j], in a module.
std::vector<Parametrised<ModuleElement>> rational_solutions(
    const OreModule& module, const std::vector<ModuleElement>& right_sides);

/// The solutions multiples[i]·h, for a term h with S(h) = quotient·h.
struct HypergeometricSolutions {
  Factored quotient;
  Vector multiples;
};

/// A basis of the hypergeometric solutions, with one entry for each class of similar terms.
std::vector<HypergeometricSolutions> hypergeometric_solutions(const Operator& a);

}  // namespace oremod
