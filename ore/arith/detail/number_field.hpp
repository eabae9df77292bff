#pragma once

// The algebraic relations among constants.

#include <oremod/ore/arith/matrix.hpp>

namespace oremod::detail {

/// ℚ with some algebraic constants, as a tower. All other symbols are transcendental over it.
class NumberField {
 public:
  /// That of the algebraic constants in some functions.
  static const NumberField& of(const Vector& functions);

  /// Over ℚ: products of powers of the constants, with 1 first.
  const Vector& basis() const { return basis_; }
  /// As a combination of the basis, whose coefficients are free of the field's constants. Throws
  /// Undefined if its denominator is 0.
  RationalFunction reduced(const RationalFunction& f) const;
  /// Those coefficients.
  Vector coordinates(const RationalFunction& f) const;
  /// Of two polynomials in x. It is monic.
  RationalFunction gcd(RationalFunction a, RationalFunction b, Symbol x) const;

 private:
  explicit NumberField(const std::vector<Symbol>& constants);
  RationalFunction reduced_polynomial(RationalFunction f) const;

  /// Each constant, with its minimal polynomial over those before it.
  std::vector<std::pair<Symbol, Polynomial>> tower_;
  Vector basis_{1};
};

/// Without aliases, and with every algebraic relation among the constants applied. It is 0 or
/// rational if those relations make it so. Throws Undefined if they make its denominator 0.
RationalFunction simplified(const RationalFunction& f);
Vector simplified(Vector functions);

/// False if their field is past the limit on degrees, so that simplified() leaves relations out.
bool are_reduced(const Vector& functions);

/// The same if it holds a constant. Aliases alone stay as they are.
RationalFunction settled(RationalFunction f);

/// The irreducible factors in x over the field of its constants, with their multiplicities.
std::vector<std::pair<Polynomial, long>> factors_in(const RationalFunction& p, Symbol x);

}  // namespace oremod::detail
