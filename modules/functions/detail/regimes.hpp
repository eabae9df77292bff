#pragma once

// Where one factor is smooth, 0 or undefined.

#include <oremod/modules/functions/detail/cases.hpp>
#include <oremod/modules/functions/term.hpp>

namespace oremod::detail {

/// One function, power or rational function, whose arguments may have fractions as slopes.
Product read_factor(const Expression& node, const std::vector<Symbol>& variables,
                    const std::optional<Symbol>& q);

struct Regime {
  Cell cell;
  /// The factor itself, never its reciprocal; nothing where it is undefined.
  std::optional<Product> term;
};

/// The parts of a cell on which a factor, or its reciprocal, is not 0.
std::vector<Regime> regimes(const Cell& cell, const Expression& node, const Product& product,
                            bool inverted, const std::optional<Symbol>& q, bool is_formal);

}  // namespace oremod::detail
