#pragma once

// Sums in several indices: n, and parameters that are integers ≥ 0.

#include <oremod/modules/functions/definitions.hpp>
#include <oremod/ore/ore_operator.hpp>
#include <oremod/telescoping/sums/sum.hpp>

namespace oremod {

/// The parameters that stand in a bound.
std::vector<Symbol> parameters_in_bounds(const Expression& expression, Symbol n);

/// Those that stand where people mean an integer, such as the lower index of a binomial.
std::vector<Symbol> parameters_like_indices(const Expression& expression, Symbol n);

struct IntegerProof {
  /// The value of each index where both sides are defined and differ, with the first index as small
  /// as can be. Empty if the identity holds wherever both are defined.
  std::vector<long> counterexample;
  RationalFunction left;
  RationalFunction right;
  /// At how many points the sides were compared. Recurrences carry the identity to all others.
  std::size_t compared = 0;
};

/// Decides LEFT = RIGHT for all integer values ≥ 0 of the indices.
IntegerProof prove_for_integers(const Expression& identity, const std::vector<Symbol>& indices,
                                const Definitions& definitions = {});
IntegerProof prove_for_integers(const Expression& identity, const std::vector<Symbol>& indices,
                                const Definitions& definitions, const SumOptions& options);

struct IntegerRecurrence {
  /// In the first index, with the others in its coefficients. It need not be minimal.
  Operator op;
  /// It holds wherever none of these is negative, and the sum is defined.
  std::vector<Polynomial> conditions;
};

IntegerRecurrence recurrence_for_integers(const Expression& sum, const std::vector<Symbol>& indices,
                                          const Definitions& definitions = {});
IntegerRecurrence recurrence_for_integers(const Expression& sum, const std::vector<Symbol>& indices,
                                          const Definitions& definitions,
                                          const SumOptions& options);

}  // namespace oremod
