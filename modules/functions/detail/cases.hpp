#pragma once

// The one place where a range is split by residue class and by sign.

#include <functional>

#include <oremod/modules/functions/detail/named_sequence.hpp>
#include <oremod/modules/functions/detail/region.hpp>

namespace oremod::detail {

/// The lattice points of a region that meet some congruences.
struct Cell {
  /// The indices, then the summation variables from the outside in.
  std::vector<Symbol> variables;
  Region region;
  std::vector<Congruence> congruences;

  /// Nothing if that leaves no point.
  std::optional<Cell> where(const Form& condition) const;
};

template <class T>
using Cases = std::vector<std::pair<Cell, T>>;

/// Cells on which the argument's fractional part is constant, each with that part.
Cases<Rational> fractional_parts(const Cell& cell, const Argument& argument);

/// Cells on which a polynomial in the variables is constant modulo a number, each with a value of
/// it there. Throws Unsupported for any other function.
Cases<Rational> periodic_values(const Cell& cell, const RationalFunction& f, long modulus);

enum class Sign { positive, not_positive, no_integer };
Cases<Sign> signs(const Cell& cell, const Argument& argument);

/// Cells on which no floor, min or max is left in an expression, each with what it is there. Inner
/// calls that are numbers or polynomials are written out too. A formal expression may not change
/// with a sign.
Cases<Expression> smooth_cases(const Cell& cell, const Expression& node, const Names& names,
                               bool is_formal);

/// A binomial or a pochhammer of a constant length as a product, if the node is one.
std::optional<Expression> as_polynomial(const Expression& node);

/// The value of an expression without symbols or calls, if it is an integer.
std::optional<Integer> constant_integer(const Expression& node);

/// An upper (1) or lower (−1) bound that admits the same integers, without its floor where a
/// fraction does that. A split by residue classes would bring one copy of the sum's module for
/// each.
Expression unrounded(const Expression& bound, long direction, const Cell& cell);

}  // namespace oremod::detail
