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

/// Ω = K(k)·H for a term in n and k, with a basis of the part of Ω/Δ(Ω) that the term needs.
/// First come the polynomials, then each orbit of poles, by order, by prime, and by power of k.
class Omega {
 public:
  /// Throws NoTelescoper.
  explicit Omega(const Term& term);

  const Term& base() const { return shelled_.base; }
  /// term/base.
  const Factored& shell() const { return shelled_.shell; }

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
  std::vector<Factored> polar_basis() const;

 private:
  void add_pole(const PolarPart& pole);

  Shelled shelled_;
  Shift n_;
  Factored n_quotient_;
  Reduction reduction_;
  std::vector<PoleOrbit> orbits_;

  std::vector<Polynomial> term_poles_;
};

/// term/base. Throws InputError if that is not rational.
Factored over_base(const Term& term, const Term& base);

/// The order of the annihilator of the term in M/N. The kernel is never expanded.
long polar_order(const Omega& omega);

/// The dimension. Throws LimitExceeded if it is too large for a telescoper to be computed.
std::size_t enforce_size(const Omega& omega);

}  // namespace oremod::detail
