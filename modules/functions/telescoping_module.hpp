#pragma once

#include <memory>

#include <oremod/modules/functions/term.hpp>
#include <oremod/modules/reduction/certificate.hpp>
#include <oremod/modules/reduction/quotient.hpp>
#include <oremod/modules/submodule.hpp>

namespace oremod {

namespace detail {
class Omega;
}

/// An orbit of true poles under the shifts of n and k: one direct summand of M/N.
struct PoleOrbit {
  /// One irreducible polynomial for each class under the shift of k. Sₙ cycles through them.
  std::vector<Polynomial> primes;
  long order;
  /// Of each prime, in k.
  long degree;

  std::size_t dimension() const { return primes.size() * order * degree; }
};

/// N, the classes without a true pole. It remembers its term, so that symmetries can be found.
class PolynomialSubmodule : public Submodule {
 public:
  const detail::Omega& omega() const { return *omega_; }

 private:
  friend class TelescopingModule;
  PolynomialSubmodule(Submodule space, std::shared_ptr<const detail::Omega> omega)
      : Submodule(std::move(space)), omega_(std::move(omega)) {}

  std::shared_ptr<const detail::Omega> omega_;
};

/// M = Ω/Δₖ(Ω), where Ω holds the rational multiples of a term in n and k. All of M has infinite
/// dimension; this is its submodule that N and the orbits of the term's poles span. The basis has
/// the powers of k first, then each orbit by rising order of the pole.
class TelescopingModule : public OreModule {
 public:
  /// Throws NoTelescoper if the term's class lies in no submodule of finite dimension.
  explicit TelescopingModule(const Term& term);

  /// The term H for which basis element i is the class of basis()[i]·H.
  const Term& base() const;
  std::vector<Factored> basis() const;
  const std::vector<PoleOrbit>& pole_orbits() const;
  const PolynomialSubmodule& polynomial_submodule() const { return polynomial_submodule_; }

  /// Of a rational multiple of the term. Throws InputError if it has other true poles.
  ModuleElement class_of(const Term& term) const;

  /// The C with telescoper(term) = Δₖ(C·term). Throws InputError if there is none.
  Certificate certificate(const Operator& telescoper, const Term& term) const;

  const detail::Omega& omega() const { return polynomial_submodule_.omega(); }

 private:
  explicit TelescopingModule(const std::shared_ptr<const detail::Omega>& omega);

  PolynomialSubmodule polynomial_submodule_;
};

}  // namespace oremod
