#pragma once

// What can be said of a term's telescoper without computing it.

#include <optional>

#include <oremod/modules/functions/telescoping_module.hpp>

namespace oremod {

/// Abramov's criterion: every true pole is integer-linear.
bool has_telescoper(const Term& term);

/// Abramov and Le's lower bound μ on the order. Throws NoTelescoper.
long abramov_le_bound(const Term& term);

/// Mohammed and Zeilberger's upper bound on the order, if the term is proper.
std::optional<long> mohammed_zeilberger_bound(const Term& term);

struct Analysis {
  /// The order of the right factor, or 1 if there is none and the term is not summable.
  long lower_bound = 0;
  /// The dimension of the module that holds the term, or 0 if the term is summable.
  long upper_bound = 0;
  /// Of N.
  std::size_t dimension = 0;
  /// The dimensions of N's eigenspaces, descending.
  std::vector<std::size_t> eigenspaces;
  std::vector<PoleOrbit> orbits;
};

/// Throws NoTelescoper.
Analysis analyze(const Term& term);

}  // namespace oremod
