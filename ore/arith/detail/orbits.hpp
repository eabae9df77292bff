#pragma once

#include <map>
#include <vector>

#include <oremod/ore/arith/shift.hpp>

namespace oremod::detail {

/// The factors σ^position(base)^exponent of a function that are shifts of one another.
struct Orbit {
  Polynomial base;
  std::map<long, long> exponents;

  long net_exponent() const;
};

/// The j with f = qʲ. Nothing if there is none, or if the shift is ordinary.
std::optional<long> q_logarithm(const RationalFunction& f, const Shift& sigma);

/// (β, α) with β > 0 least such that Sₙ^β and Sₖ^α move the prime alike: it is then a polynomial
/// in αn + βk.
std::optional<std::pair<long, long>> integer_linear_type(const Polynomial& prime, const Shift& n,
                                                         const Shift& k);
/// Sorts the factors that σ moves into orbits. Throws LimitExceeded if two lie too far apart.
std::vector<Orbit> orbits_of(const Factored& f, const Shift& sigma);

/// Adds one factor to its orbit, or opens a new orbit.
void add_to_orbits(std::vector<Orbit>& orbits, const Polynomial& factor, long exponent,
                   const Shift& sigma);

}  // namespace oremod::detail
