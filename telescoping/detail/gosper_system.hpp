#pragma once

#include <oremod/modules/reduction/detail/polynomial_reducer.hpp>
#include <oremod/telescoping/telescope.hpp>

namespace oremod::detail {

/// The equation a·σ(y) − σ⁻¹(b)·y = Σ Aⱼ·cⱼ for F = polynomial·term, where a/b is the quotient of
/// a base term B and Sₙʲ(F) = cⱼ·B.
class GosperSystem {
 public:
  GosperSystem(Term term, RationalFunction polynomial);

  /// Sₙ^order(term)/term, for the order that the next raise() brings in.
  const Factored& next_quotient() const { return next_quotient_; }
  /// B/term.
  const Factored& base() const { return base_; }

  /// Adds the next shift of F. The new base must divide the old one by a polynomial.
  void raise(const Factored& base);

  /// The least telescoper within the shifts so far, with its certificate over the term. With
  /// `keep`, each cⱼ stays reduced by the equation's left side, so later orders start from there.
  std::optional<std::pair<Operator, Certificate>> solve(bool keep);

 private:
  /// Sₙʲ(F) = multiple·numerator·B + Δ(certificate·term).
  struct Column {
    RationalFunction numerator;
    Factored multiple;
    Certificate certificate;
  };

  Term term_;
  RationalFunction polynomial_;
  Shift n_;
  Shift k_;
  Factored base_;
  Factored next_quotient_;
  std::vector<Column> columns_;
};

}  // namespace oremod::detail
