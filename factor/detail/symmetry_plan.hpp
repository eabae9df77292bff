#pragma once

#include <oremod/factor/detail/substitution.hpp>

namespace oremod::detail {

/// How symmetries split N, found from the factored kernel alone, without any matrix.
struct SymmetryPlan {
  /// An eigenspace of the translation.
  struct Piece {
    /// An irreducible factor of `minimal`.
    Polynomial factor;
    /// The index of the reflection that splits it.
    std::optional<std::size_t> reflection = std::nullopt;
    /// Whether that reflection commutes with the translation here.
    bool commutes = false;
  };

  /// An involution that commutes with Sₙ on all of N, or on one piece only.
  struct Reflection {
    Substitution map;
    std::optional<std::size_t> piece;
  };

  /// It commutes with Sₙ. It is Sₖ, with the period 1, if there is no finer one.
  Substitution translation;
  long period = 1;
  /// T^period − constant, which the translation satisfies.
  Polynomial minimal;
  std::vector<Piece> pieces;
  std::vector<Reflection> reflections;
};

SymmetryPlan plan_symmetries(const TermSteps& term);

/// The dimensions of the eigenspaces by counting, for an ordinary term.
std::vector<std::size_t> planned_dimensions(const Omega& omega, const SymmetryPlan& plan);

/// The matrices of the planned maps on N, each with a description.
std::vector<std::pair<Matrix, std::string>> planned_matrices(
    const TermSteps& term, const std::function<Matrix(const Substitution&)>& matrix_of);

}  // namespace oremod::detail
