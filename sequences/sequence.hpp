#pragma once

#include <map>

#include <oremod/ore/ore_operator.hpp>

namespace oremod {

namespace detail {
class Solved;
struct Realization;
}  // namespace detail

/// With v(from) = initial and v(n+1) = matrix(n)·v(n), it gives output(n)·v(n) for all n ≥ from.
struct FirstOrderSystem {
  Shift shift;
  long from;
  Matrix matrix;
  Vector initial;
  Vector output;
};

/// A sequence a(start), a(start + 1), … as a value: a system or a recurrence that holds from some n
/// on, and the values that it does not determine. The recurrence of a system is computed when it is
/// first needed. Copies share what has been computed, and threads may share them.
class Sequence {
 public:
  /// The operator is of a shift ring, and the caller vouches that it kills the sequence from
  /// `holds_from` on. `values` is asked only for what it does not determine, and is not kept.
  Sequence(const Operator& op, long holds_from, long start,
           const std::function<RationalFunction(long)>& values);

  /// From a(0), a(1), …, with a recurrence that holds from 0 on. Throws InputError if a value is
  /// missing or does not fit.
  Sequence(const Operator& op, const Vector& first_values);

  /// It starts where the system does. Throws InputError if that has a pole from there on.
  explicit Sequence(const FirstOrderSystem& system);

  /// The one that it was made of, or else the companion system of its recurrence.
  FirstOrderSystem system() const;
  /// Primitive.
  const Operator& op() const;
  const Shift& shift() const;
  long start() const;
  /// The least n ≥ start() from which the recurrence always holds.
  long valid_from() const;
  /// Every value that the recurrence does not determine.
  std::map<long, RationalFunction> initial_values() const;

  /// Throws InputError before start(). It computes all values up to n; far_term() does not.
  RationalFunction operator()(long n) const;
  Vector terms(long count) const;

  /// n → a(n + steps), for n ≥ 0.
  Sequence shifted(long steps) const;
  /// m → a(period·m + residue), in the variable m if one is given.
  Sequence section(long period, long residue, std::optional<Symbol> m = std::nullopt) const;

 private:
  friend class detail::Solved;
  friend struct detail::Realization;
  struct State;
  explicit Sequence(std::shared_ptr<State> state) : state_(std::move(state)) {}

  std::shared_ptr<State> state_;
};

/// These start where both operands do. Their recurrences need not be minimal.
Sequence operator+(const Sequence& a, const Sequence& b);
Sequence operator-(const Sequence& a, const Sequence& b);
Sequence operator*(const Sequence& a, const Sequence& b);

/// The operator applied to the sequence, from past the poles of its coefficients.
Sequence operator*(const Operator& op, const Sequence& a);

/// The sequence that is parts[r](m) at n = m·parts.size() + r.
Sequence interlace(const std::vector<Sequence>& parts);

/// Whether they have the same start and the same values. This is a proof. Throws Unsupported if
/// it is not known whether two constants are equal.
bool operator==(const Sequence& a, const Sequence& b);

}  // namespace oremod
