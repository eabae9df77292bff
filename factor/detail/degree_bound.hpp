#pragma once

#include <optional>

#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// A bound on the degree of the primitive proper right factors of a primitive operator; negative
/// if there is no such factor. An ordinary shift may give nothing if it has parameters, or if its
/// solutions at infinity need a tower of number fields.
std::optional<long> right_factor_degree_bound(const Operator& a);

/// Its q-case.
long q_degree_bound(const Operator& a);

/// The most that the shifts 0, …, m add to a minor of m solutions whose quotients have m of these
/// degrees.
Rational most_added_by_shifts(std::vector<Rational> degrees, long m);

}  // namespace oremod::detail
