#pragma once

// Indefinite summation, in the last variable of a term.

#include <optional>

#include <oremod/modules/functions/term.hpp>
#include <oremod/modules/reduction/certificate.hpp>

namespace oremod {

/// term = Δ(certificate·term) + remainder·term.
struct Decomposition {
  Certificate certificate;
  /// It has no summands if and only if the term is summable.
  Certificate remainder;

  bool summable() const { return remainder.summands().empty(); }
};

/// Abramov and Petkovšek's minimal decomposition: the remainder has the fewest true poles.
Decomposition additive_decomposition(const Term& term);

/// Gosper's algorithm: the C with term = Δ(C·term), if there is one.
std::optional<Certificate> gosper(const Term& term);

}  // namespace oremod
