#pragma once

#include <oremod/factor/factored_operator.hpp>
#include <oremod/modules/eigenspace.hpp>
#include <oremod/modules/functions/telescoping_module.hpp>

namespace oremod {

/// Automorphisms of N that split it: a fractional shift such as k → k + 1/3 or qᵏ → −qᵏ, and
/// reflections k → a·n + c − k. Each is scaled to commute with Sₙ, and each reflection to have
/// the square 1.
std::vector<ModuleMap> automorphisms(const PolynomialSubmodule& polynomials);

/// The annihilators of an element's components in some eigenspaces, each with its origin.
std::vector<FactoredOperator> annihilators(const std::vector<Eigenspace>& parts,
                                           const ModuleElement& element);

}  // namespace oremod
