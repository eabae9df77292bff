#pragma once

#include <oremod/modules/reduction/certificate.hpp>
#include <oremod/modules/reduction/detail/polynomial_reducer.hpp>
#include <oremod/ore/arith/detail/orbits.hpp>

namespace oremod::detail {

/// numerator/prime^order, in lowest terms, with a numerator of lower degree in x.
struct PolarPart {
  Polynomial prime;
  long order;
  RationalFunction numerator;

  /// coefficient·x^power/pole, with a power below the degree of the prime.
  struct Fraction {
    long power;
    Factored pole;
    RationalFunction coefficient;
  };
  /// Those that are not 0, by falling order.
  std::vector<Fraction> terms(Symbol x) const;
};

/// f·H = (Σ polar + polynomial)·H + Δ(certificate·H).
struct Reduced {
  std::vector<PolarPart> polar;
  /// On the powers that Reduction::polynomials() names.
  Vector coordinates;
  Certificate certificate;
};

/// The greater of the degrees of a kernel's numerator and denominator.
long kernel_degree(const Factored& kernel, Symbol x);

/// The modified Abramov–Petkovšek reduction of rational multiples f·H modulo differences (Chen,
/// Huang, Kauers and Li, ISSAC 2015).
///
/// With σ(H)/H = u/σ(w), every g gives Δ(w·g·H) = (u·σ(g) − w·g)·H. So a pole can step up its
/// orbit unless it divides w, and down unless it divides u, and it loses order where it lands on
/// the other. What is left of an orbit's poles at one representative is canonical.
class Reduction {
 public:
  /// The polar parts alone need no expansion of the kernel, and a class needs no certificate.
  enum class Parts { polar, without_certificate, all };

  /// No shift of the kernel's numerator may meet its denominator.
  Reduction(const Factored& kernel, const Shift& sigma);

  const Factored& kernel() const { return kernel_; }
  const Shift& sigma() const { return sigma_; }
  const PolynomialReducer& polynomials() const;

  /// The shift of a prime nearest to it that can represent its orbit.
  Polynomial representative(const Polynomial& prime) const;

  /// Reduces numerators[i]·factor for each i; the numerators are polynomials in x. Poles gather at
  /// the `targets` where their orbit has one.
  std::vector<Reduced> reduce(const Vector& numerators, const Factored& factor,
                              const std::vector<Polynomial>& targets,
                              Parts parts = Parts::all) const;

  /// Of a preimage under polynomials().
  Certificate certificate_of(RationalFunction preimage) const { return {std::move(preimage), w_}; }
  /// Σ polar + polynomial, over one denominator.
  Certificate remainder(const Reduced& reduced) const;

 private:
  class Batch;

  /// Of w for a move up, and of u for one down, modulo a power of a prime.
  const RationalFunction& inverse_of_source(long direction, const Polynomial& prime,
                                            long order) const;

  Factored kernel_;
  Shift sigma_;
  Factored u_;
  Factored w_;
  /// The factors of u with positive exponents, and those of w with negative ones.
  std::vector<Orbit> orbits_;
  mutable std::mutex mutex_;
  mutable std::optional<PolynomialReducer> polynomials_;
  mutable std::map<std::tuple<long, Polynomial, long>, RationalFunction> inverses_;
};

}  // namespace oremod::detail
