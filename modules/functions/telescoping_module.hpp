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

/// N, the classes without a true pole. It remembers its quotient, so that symmetries can be found.
class PolynomialSubmodule : public Submodule {
 public:
  const Quotient& quotient() const { return quotient_; }

 private:
  friend class TelescopingModule;
  PolynomialSubmodule(Submodule space, Quotient quotient)
      : Submodule(std::move(space)), quotient_(std::move(quotient)) {}

  Quotient quotient_;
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

  /// Its source has the one basis element base().
  const Quotient& quotient() const { return polynomial_submodule_.quotient(); }

 private:
  explicit TelescopingModule(const std::shared_ptr<const detail::Omega>& omega);
  TelescopingModule(std::shared_ptr<const detail::Omega> omega, const Quotient& quotient);

  std::shared_ptr<const detail::Omega> omega_;
  PolynomialSubmodule polynomial_submodule_;
};

}  // namespace oremod
