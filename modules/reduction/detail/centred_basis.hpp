#pragma once

// The other shifts keep the even and the odd classes of a symmetric term apart, or exchange them.
// On a basis of such classes, a symmetric sum reaches only half of the module.

#include <oremod/modules/reduction/detail/polynomial_reducer.hpp>
#include <oremod/ore/arith/normal_form.hpp>

namespace oremod::detail {

/// A reflection x → image that takes the base term H to ±unit·H.
struct Centre {
  RationalFunction image;
  /// 1, or in the q-case a monomial.
  RationalFunction unit;
};

/// Moves factors between the kernel and the shell, so that the base has a centre, if it can.
std::optional<Centre> centre(NormalForm& form, const Shift& sigma);

/// A basis of N in which each polynomial is even or odd about the centre.
class CentredBasis {
 public:
  CentredBasis(const Centre& centre, const PolynomialReducer& reducer, const Shift& sigma);

  const Vector& polynomials() const { return polynomials_; }
  /// From the reducer's coordinates to columns of those on this basis.
  Matrix convert(std::vector<Vector> coordinates) const;
  /// What a column of those adds to the preimage.
  RationalFunction preimage(const Vector& coordinates) const;

 private:
  Vector polynomials_;
  Vector preimages_;
  Matrix from_powers_;
};

}  // namespace oremod::detail
