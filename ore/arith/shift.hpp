#pragma once

#include <optional>

#include <oremod/ore/arith/factored.hpp>

namespace oremod {

/// The map σ: n → n + 1. It acts on functions of n or, in the q-case, on functions of qⁿ.
class Shift {
 public:
  explicit Shift(Symbol index, std::optional<Symbol> q = std::nullopt)
      : index_(index), variable_(q ? Symbol::power(*q, index) : index), q_(q) {}

  Symbol index() const { return index_; }
  /// The symbol that σ moves: n, or q^n.
  Symbol variable() const { return variable_; }
  const std::optional<Symbol>& q() const { return q_; }

  RationalFunction operator()(const RationalFunction& f, long steps = 1) const;
  Factored operator()(const Factored& f, long steps = 1) const;

  /// The value of variable() at an integer index.
  RationalFunction point(long index) const;
  /// f at an integer index; throws InputError at a pole.
  RationalFunction at(const RationalFunction& f, long index) const {
    return f.substitute(variable_, point(index));
  }

  /// Whether σ moves an irreducible polynomial to another: qⁿ itself stays, as constants do.
  bool moves(const Polynomial& irreducible) const;
  /// σ^steps of a primitive irreducible polynomial, normalised as Factored keeps it.
  Polynomial move(const Polynomial& irreducible, long steps) const;
  /// The d with move(from, d) = to, for polynomials that σ moves.
  std::optional<Integer> distance(const Polynomial& from, const Polynomial& to) const;

  bool operator==(const Shift& other) const = default;

 private:
  Symbol index_;
  Symbol variable_;
  std::optional<Symbol> q_;
};

}  // namespace oremod
