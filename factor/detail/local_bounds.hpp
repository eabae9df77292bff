#pragma once

// What the singularities of a recurrence allow of its solutions.

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/detail/indicial.hpp>
#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// The shift of a nonzero operator's ring. Throws if it is 0 or has none.
const Shift& shift_of(const Operator& a);

/// b with a = b·Sᵐ, and m as large as can be.
Operator without_trailing_shifts(const Operator& a);

/// Every rational solution is `solution` times a polynomial, and after multiplying the equation
/// for that polynomial by `equation`, all its terms are polynomials.
struct ValuationBound {
  Factored solution;
  Factored equation;
};

/// For Σ coefficients[i]·Sⁱ, with nonzero polynomials at both ends, and right sides that are
/// polynomial multiples of `right`. Valuations are carried along each orbit from both ends, as
/// in van Hoeij, "Rational solutions of linear difference equations" (1998), so the denominator
/// divides Abramov's and forced zeros are found too.
ValuationBound valuation_bound(const std::vector<Polynomial>& coefficients,
                               const std::optional<Factored>& right, const Shift& sigma);

}  // namespace oremod::detail
