#pragma once

#include <oremod/modules/functions/telescoping_module.hpp>
#include <oremod/modules/reduction/detail/reduction.hpp>

namespace oremod::detail {

/// A term as shell·base, where the base's shift quotient in k is reduced.
struct Shelled {
  Term base;
  Factored shell;
};
Shelled remove_shell(const Term& term, Symbol k);

/// Ω = K(k)·H for a term in n and k, with coordinates on the part of Ω/Δ(Ω) that the term needs.
/// First come the polynomials, then each orbit of poles, by order, by prime, and by power of k.
class Omega {
 public:
  /// Classes, as columns, with the certificates of their reductions relative to the base.
  struct Classes {
    std::vector<Vector> coordinates;
    std::vector<Certificate> certificates;
  };

  /// Throws NoTelescoper.
  explicit Omega(const Term& term);

  const Term& base() const { return shelled_.base; }
  /// term/base.
  const Factored& shell() const { return shelled_.shell; }
  /// The same for a rational multiple of the term. Throws InputError for any other.
  Factored over_base(const Term& term) const;
  const Shift& n() const { return n_; }
  const Shift& k() const { return reduction_.sigma(); }
  /// Sₙ(base)/base.
  const Factored& n_quotient() const { return n_quotient_; }
  const Reduction& reduction() const { return reduction_; }
  const std::vector<PoleOrbit>& orbits() const { return orbits_; }
  /// The true poles of the term itself.
  const std::vector<Polynomial>& term_poles() const { return term_poles_; }

  std::size_t polynomial_dimension() const { return reduction_.polynomials().exponents().size(); }
  std::size_t polar_dimension() const;
  /// Each basis element over the base.
  std::vector<Factored> basis() const;

  /// Of numerators[i]·factor·base. With Parts::polar the coordinates are those in M/N.
  Classes classes(const Vector& numerators, const Factored& factor,
                  Reduction::Parts parts = Reduction::Parts::all) const;
  /// Of the polynomial basis, with `image` in place of k's variable, times a factor.
  Classes polynomial_images(const RationalFunction& image, const Factored& factor) const;
  /// Of Sₙ applied to the polar basis.
  Classes polar_steps(Reduction::Parts parts) const;
  /// Of Sₙ applied to the whole basis; computed once.
  const Classes& steps() const;

 private:
  void add_pole(const PolarPart& pole);
  Vector coordinates(const Reduced& reduced) const;

  Shelled shelled_;
  Shift n_;
  Factored n_quotient_;
  Reduction reduction_;
  std::vector<PoleOrbit> orbits_;
  std::vector<Polynomial> targets_;
  std::vector<Polynomial> term_poles_;
  mutable std::mutex mutex_;
  mutable std::optional<Classes> steps_;
};

/// The dimension. Throws LimitExceeded if it is too large for a telescoper to be computed.
std::size_t enforce_size(const Omega& omega);

}  // namespace oremod::detail
