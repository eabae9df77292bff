#pragma once

// Exact values straight from the definitions in docs/input.md. Of the library it uses the parser
// only.

#include <map>
#include <optional>
#include <string>

#include <oremod/ore/arith/rational_function.hpp>

namespace oremod::testing {

/// The value at an index n, with q = 3 and small fractions for the other parameters. Nothing
/// where it is undefined.
std::optional<Rational> value_at(const std::string& expression, long n,
                                 const std::string& variable = "n");

Rational value_at(const RationalFunction& f, long n);

}  // namespace oremod::testing
