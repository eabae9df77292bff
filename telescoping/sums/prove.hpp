#pragma once

#include <map>
#include <optional>

#include <oremod/ore/ore_operator.hpp>
#include <oremod/ore/syntax/expression.hpp>
#include <oremod/telescoping/sums/sum.hpp>

namespace oremod {

struct Counterexample {
  long n;
  RationalFunction left;
  RationalFunction right;
};

struct Proof {
  /// The least n ≥ 0 at which both sides are defined and proved to differ. If it is set, nothing
  /// else is.
  std::optional<Counterexample> counterexample = std::nullopt;
  /// The first n ≥ 0 from which both sides are always defined.
  long start = 0;
  /// Each side satisfies it from `valid_from` on.
  std::optional<Operator> op = std::nullopt;
  long valid_from = 0;
  /// The common values that the recurrence does not determine.
  std::map<long, RationalFunction> values = {};
};

/// Decides LEFT = RIGHT, where each side is what recurrence() takes. Throws Unsupported if that
/// rests on two constants that are neither proved equal nor told apart.
Proof prove(const Expression& identity, Symbol n = Symbol("n"));
Proof prove(const Expression& identity, Symbol n, const Definitions& definitions,
            const SumOptions& options = {});
Proof prove(std::string_view identity, Symbol n = Symbol("n"));

/// What more there is to say of a false identity.
struct Verdict {
  Proof proof;
  /// False if at a lower n than the counterexample it is not known whether the sides are equal.
  bool is_least = true;
  /// If the sides are proved to differ at finitely many n only: the least from which they agree.
  std::optional<long> holds_from = std::nullopt;
};

/// As prove(), but even an early counterexample is followed by the search for `holds_from`. The
/// proof needs no recurrence, so unless `expand` it has none that is predicted to be large.
Verdict decide(const Expression& identity, Symbol n = Symbol("n"),
               const Definitions& definitions = {}, const SumOptions& options = {},
               bool expand = false);

}  // namespace oremod
