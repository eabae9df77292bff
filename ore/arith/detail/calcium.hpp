#pragma once

// What Calcium decides about constants.

#include <oremod/ore/arith/rational_function.hpp>

namespace oremod::detail {

/// Whether its form shows that it is an algebraic number.
bool is_algebraic(const RationalFunction& f);

/// Of such a number, as a primitive polynomial in x.
Polynomial minimal_polynomial(const RationalFunction& algebraic, Symbol x);

/// The r with arcsin or arctan of such a number equal to r·π, if there is one.
std::optional<Rational> half_turns(std::string_view function, const RationalFunction& algebraic);

/// Whether Calcium has all the functions in a constant.
bool is_elementary(Symbol x);

/// Whether the relations among such constants make a polynomial in them 0. False proves nothing.
bool vanishes_by_relations(const Polynomial& p);

}  // namespace oremod::detail
