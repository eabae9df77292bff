#pragma once

// Invariants of a term's minimal telescoper, found without it where the module allows.

#include <oremod/modules/functions/term.hpp>
#include <oremod/ore/arith/matrix.hpp>

namespace oremod {

struct Invariants {
  enum class Source { critical_points, connection, operators };

  /// As characteristic_polynomial() gives it for the telescoper.
  Vector characteristic_polynomial;
  /// The same for each eigenspace of N, by falling dimension.
  std::vector<Vector> eigenspaces;
  /// `operators` if an annihilator in N had to be computed after all.
  Source source;
};

/// Of a term in two variables. Throws NoTelescoper.
Invariants invariants(const Term& term);

/// What p_curvature_polynomial() gives for the telescoper. Throws Unsupported if the prime divides
/// its leading coefficient.
Vector p_curvature_polynomial(const Term& term, long prime, Symbol theta = Symbol("theta"));

}  // namespace oremod
