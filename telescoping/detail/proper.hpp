#pragma once

#include <oremod/modules/functions/term.hpp>

namespace oremod::detail {

/// A proper term as polynomial × pure, where `pure` holds only Γ functions and powers. A linear
/// denominator P counts as Γ(P)/Γ(P+1), with both kept.
struct ProperForm {
  Factored polynomial;
  Product pure;
};

/// Nothing if a denominator is not linear, or a Γ function has a fractional slope.
std::optional<ProperForm> proper_form(const Term& term);

}  // namespace oremod::detail
