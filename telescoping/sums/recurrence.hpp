#pragma once

#include <map>
#include <optional>
#include <string>

#include <oremod/factor/factored_operator.hpp>
#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/ore_operator.hpp>
#include <oremod/ore/syntax/expression.hpp>
#include <oremod/telescoping/sums/sum.hpp>

namespace oremod {

/// op(a)(n) = right_sides[r] for n = period·variable + r ≥ valid_from, where the period is the
/// number of right sides. With one right side, the variable is n itself.
struct InhomogeneousRecurrence {
  Operator op;
  long valid_from;
  Symbol variable;
  std::vector<std::string> right_sides;
};

/// A recurrence of a sequence a(n), proved to hold.
struct Recurrence {
  /// Primitive. It is 1 if the sequence is 0 from some n on.
  Operator op;
  /// The first n ≥ 0 from which a(n) is always defined.
  long start = 0;
  /// The least n ≥ start from which op(a)(n) = 0 always.
  long valid_from = 0;
  /// Every value from `start` on that the recurrence does not determine.
  std::map<long, RationalFunction> initial_values = {};
  /// Empty if no lower order is possible. Else no lower order exists up to this degree in n.
  std::optional<long> searched_degree = std::nullopt;
  /// The argument behind either claim, in words.
  std::string grounds = {};
  /// The text of closed_form(), which equals a(n) from `valid_from` on.
  std::optional<std::string> closed_form = std::nullopt;
  /// One of lower order, if there is one with hypergeometric terms on its right.
  std::optional<InhomogeneousRecurrence> inhomogeneous = std::nullopt;

  /// a(start), a(start + 1), ….
  Vector terms(long count) const;

  Sequence sequence() const;
};

/// The recurrence of least order of a linear combination of sums and hypergeometric terms in n.
/// Throws InputError if it is undefined for infinitely many n, and Unsupported if its boundary
/// terms cannot be accounted for.
Recurrence recurrence(const Expression& sum, Symbol n = Symbol("n"));
Recurrence recurrence(const Sum& sum);
Recurrence recurrence(std::string_view sum, Symbol n = Symbol("n"));

/// The operator of the sum's recurrence, up to a function on its left, as the tree that the blocks
/// of the sum's module give.
FactoredOperator factored_recurrence(const Sum& sum, const Recurrence& found);

}  // namespace oremod
