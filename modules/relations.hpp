#pragma once

#include <oremod/modules/ore_module.hpp>

namespace oremod {

/// The power of each generator in a monomial, in the order of a module's rings.
using Exponents = std::vector<long>;

/// An operator in several generators, whose coefficients stand on the left.
struct Relation {
  /// The leading one first.
  std::vector<std::pair<Exponents, RationalFunction>> terms;

  ModuleElement operator()(const ModuleElement& element) const;
  bool operator==(const Relation& other) const = default;
};

/// The reduced Gröbner basis of a left ideal. Monomials are ordered by their degree, and then
/// lexicographically. Each relation is primitive.
struct GroebnerBasis {
  /// The monomials that no leading one divides, ascending. Their number is the rank.
  std::vector<Exponents> staircase;
  std::vector<Relation> relations;
};

/// All operators that send the element to 0. As for annihilator(), each is checked at a fresh
/// prime.
GroebnerBasis relations(const ModuleElement& element);

namespace detail {

/// The images of an element under the monomials of its staircase, which are a basis of the
/// submodule that it generates, and under the leading monomials. A random point decides which is
/// which.
struct Staircase {
  std::vector<Exponents> monomials;
  std::vector<Vector> basis;
  std::vector<std::pair<Exponents, Vector>> corners;
};
Staircase staircase_of(const ModuleElement& element);

}  // namespace detail

}  // namespace oremod
