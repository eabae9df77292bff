#include <oremod/factor/detail/adjoint.hpp>

#include <oremod/factor/solutions.hpp>

namespace oremod::detail {

namespace {

/// Sʳ·Σ S⁻ⁱ·aᵢ, for an operator of order r: its adjoint, brought back into its own ring.
Operator reversed(const Operator& a) {
  Vector coefficients;
  for (long j = 0; j <= a.order(); ++j)
    coefficients.push_back(a.ring().sigma(a.coefficients()[a.order() - j], j));
  return {a.ring(), std::move(coefficients)};
}

/// The b with h·a = h·rest + Δ·h·b, for a term h with the given quotient.
Operator summed_by_parts(const Operator& a, const RationalFunction& quotient) {
  Vector summed = a.coefficients();
  RationalFunction carry;
  for (std::size_t j = summed.size(); j-- > 0;) {
    checkpoint();
    carry = a.ring().sigma(carry / quotient, -1);
    summed[j] = carry;
    carry += a.coefficients()[j];
  }
  return {a.ring(), std::move(summed)};
}

}  // namespace

std::vector<FirstIntegrals> first_integrals(const Operator& a) {
  std::vector<FirstIntegrals> result;
  for (const auto& [quotient, multiples] : hypergeometric_solutions(reversed(a))) {
    std::vector<Operator>& integrals = result.emplace_back(FirstIntegrals{quotient, {}}).operators;
    for (const RationalFunction& multiple : multiples)
      integrals.push_back(summed_by_parts(multiple * a, quotient.expand()));
  }
  return result;
}

}  // namespace oremod::detail
