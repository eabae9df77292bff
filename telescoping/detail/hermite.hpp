#pragma once

#include <set>

#include <oremod/modules/submodule.hpp>
#include <oremod/telescoping/detail/hyperexponential.hpp>

namespace oremod::detail {

/// Rational multiples f·H of a term modulo derivatives in x, where H lacks the term's rational
/// factor. The basis has powers of x, which span a submodule N, and then the simple poles at the
/// primes that H does not have.
class Hermite {
 public:
  /// `scalar_quotient` is that of the term's scalar. Throws Unsupported for a pole that moves with
  /// n.
  Hermite(const Hyperexponential& term, const RationalFunction& scalar_quotient, Symbol n,
          Symbol x);

  /// The coordinates of f·H. With a certificate g, the rest is the derivative of g·H.
  Vector reduce(const RationalFunction& f, RationalFunction* certificate = nullptr);
  /// The class of the term itself.
  const ModuleElement& element() const { return *element_; }
  /// The dimension of N.
  std::size_t polynomial_dimension() const { return powers_.size(); }
  /// The maps of N that the Möbius maps which fix the term's base induce.
  std::vector<ModuleMap> symmetries(const OreModule& polynomials);
  /// From here on, no reduction so far has divided by 0.
  long regular_from() const;

  const Hyperexponential& term() const { return term_; }
  /// Sₙ(H)/H and H′/H.
  const RationalFunction& quotient() const { return quotient_; }
  const RationalFunction& derivative() const { return derivative_; }

 private:
  struct Prime {
    Polynomial polynomial;
    /// Whether H is regular and not 0 there, so that a simple pole stays.
    bool is_true;
  };

  /// (g·V·H)′/H for a polynomial g, where V is the denominator of H′/H.
  RationalFunction image(const RationalFunction& g) const;
  /// The coefficients of the powers that no image leads with.
  Vector reduce_polynomial(const RationalFunction& f, RationalFunction* certificate);
  void find_basis();
  std::optional<Factored> multiplier_of(const RationalFunction& map) const;

  Hyperexponential term_;
  Symbol n_;
  Symbol x_;
  RationalFunction quotient_;
  RationalFunction derivative_;
  std::vector<Prime> primes_;
  /// The image of xʲ has the degree j + rise_, except for one j at most.
  long rise_ = 0;
  std::optional<long> exception_;
  std::vector<long> window_;
  /// The reduced image of the exception, if that is not 0, and its certificate.
  EchelonBasis relation_;
  RationalFunction relation_certificate_;
  std::vector<long> powers_;
  std::map<long, std::vector<Polynomial>> rows_;
  std::map<std::pair<std::size_t, Polynomial>, RationalFunction> inverses_;
  std::set<Polynomial> divisors_;
  std::optional<ModuleElement> element_;
};

}  // namespace oremod::detail
