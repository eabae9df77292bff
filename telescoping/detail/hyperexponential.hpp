#pragma once

#include <map>
#include <vector>

#include <oremod/ore/arith/factored.hpp>
#include <oremod/ore/syntax/expression.hpp>

namespace oremod::detail {

/// scalar·rational·baseⁿ·exp(exponential)·∏ prime^exponent: a term that is hypergeometric in n and
/// hyperexponential in x. A prime other than x is divided by its value at x = 0. No exponent is an
/// integer or holds n, and only `scalar` and `rational` hold n.
struct Hyperexponential {
  /// Free of x.
  std::vector<Expression> scalars = {};
  RationalFunction rational = 1;
  Factored base = {};
  RationalFunction exponential = 0;
  std::map<Polynomial, RationalFunction> exponents = {};

  /// Of all but `rational`.
  RationalFunction logarithmic_derivative(Symbol n, Symbol x) const;
  Expression scalar(Span place) const;
};

/// The terms of a sum of such terms. Throws Unsupported, with the place, if it is none.
std::vector<Hyperexponential> read_hyperexponential(const Expression& expression, Symbol n,
                                                    Symbol x);

}  // namespace oremod::detail
