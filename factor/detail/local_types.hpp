#pragma once

// Up to a rational factor, a hypergeometric solution is known by one exponent for each orbit of
// singularities: how much its valuation grows across that orbit.

#include <map>

#include <functional>
#include <oremod/ore/modular/detail/modular.hpp>
#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

struct SingularOrbit {
  /// A prime, with how far a solution's valuation can rise and fall there.
  struct Place {
    Polynomial prime;
    long zeros;
    long poles;
  };

  /// In the order in which n meets them.
  std::vector<Place> places;
  long degree = 0;
  /// The exponent lies between −poles and zeros.
  long zeros = 0;
  long poles = 0;

  /// The exponent at each place for a term of which every solution with this total exponent is a
  /// multiple without poles.
  std::vector<long> lowest_exponents(long exponent) const;
};

/// Of a primitive operator, by falling degree, for the Casoratian of `size` solutions.
std::vector<SingularOrbit> singular_orbits(const Operator& a, long size = 1);

/// Calls visit() on each choice of exponents with this degree, and counts the steps.
void for_each_type(const std::vector<SingularOrbit>& orbits, long degree, long& steps,
                   const std::function<void(const std::vector<long>&)>& visit);

/// The product of each orbit's monic first prime to its exponent.
Factored quotient_of_type(const std::vector<SingularOrbit>& orbits,
                          const std::vector<long>& exponents, Symbol x);

/// The subsets of 0, …, count − 1 with this size, each ascending, by their last entries first.
std::vector<std::vector<long>> subsets(long count, long size);

/// The coefficient of xᵖᵒʷᵉʳ in the monic multiple of a polynomial.
RationalFunction monic_coefficient(const Polynomial& p, Symbol x, long power);

/// Decides modulo a prime, far faster than exactly, that a local type has no solution.
class TypeSieve {
 public:
  /// For Casoratians of `size` solutions, with quotients that are `monomial` times monic primes.
  TypeSieve(const Operator& a, const std::vector<SingularOrbit>& orbits,
            const RationalFunction& monomial, long size = 1)
      : a_(a), orbits_(orbits), monomial_(monomial), size_(size) {}

  /// Whether the lowest term of these exponents times the powers of x from `low` to `high`
  /// may solve it. Only in the q-case may `low` be other than 0.
  bool admits(const std::vector<long>& exponents, long low, long high);

 private:
  void tabulate(std::size_t length);
  const Words& reciprocal_term(std::size_t orbit, long exponent);

  const Operator& a_;
  const std::vector<SingularOrbit>& orbits_;
  RationalFunction monomial_;
  long size_;
  RandomPoint point_;
  /// At each of some consecutive points, those of a basis over the monomial's term.
  std::vector<Words> solutions_;
  Words inverse_factorials_;
  std::map<std::pair<std::size_t, long>, Words> reciprocals_;
};

}  // namespace oremod::detail
