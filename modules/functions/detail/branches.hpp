#pragma once

#include <functional>

#include <oremod/ore/syntax/expression.hpp>

namespace oremod::detail {

/// With each power of a function of x as a constant times a power of one that leads with 1 at x =
/// 0, and exp as a power. The formal rules for powers then hold for small x > 0. Throws Unsupported
/// if a base has no such form.
Expression with_branches_at_zero(const Expression& expression, Symbol x);

/// Runs f. What is no term in n is sound input here, for which Unsupported is thrown.
void as_integrand(Symbol n, Symbol x, const std::function<void()>& f);

/// Rational in its symbols, on its face.
bool is_rational_form(const Expression& node);

}  // namespace oremod::detail
