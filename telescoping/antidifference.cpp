#include <oremod/telescoping/antidifference.hpp>

#include <oremod/modules/functions/detail/omega.hpp>
#include <oremod/modules/reduction/detail/reduction.hpp>
#include <oremod/ore/arith/normal_form.hpp>

namespace oremod {
namespace {

Symbol summation_variable(const Term& term) {
  if (term.variables().empty()) throw InputError("the term has no variable to sum over");
  return term.variables().back();
}

}  // namespace

Decomposition additive_decomposition(const Term& term) {
  if (term.is_zero()) return {};
  const Symbol k = summation_variable(term);
  const auto [base, shell] = detail::remove_shell(term, k);
  const detail::Reduction reduction(base.shift_quotient(k), term.shift(k));
  const detail::Reduced reduced = reduction.reduce({1}, shell, {}).front();
  return {reduced.certificate.times(pow(shell, -1)),
          reduction.remainder(reduced).times(pow(shell, -1))};
}

// With the quotient a/b·σ(c)/c, the certificate is σ⁻¹(b)·y/c for a polynomial y with
// a·σ(y) − σ⁻¹(b)·y = c.
std::optional<Certificate> gosper(const Term& term) {
  if (term.is_zero()) return Certificate();
  const Shift sigma = term.shift(summation_variable(term));
  const auto [kernel, c] = polynomial_normal_form(term.shift_quotient(sigma.index()), sigma);
  const Factored b = kernel.poles(sigma.variable());
  const detail::PolynomialReducer equation((kernel * b).expand(), sigma(b, -1).expand(),
                                           shift_ring(sigma));
  const detail::PolynomialReducer::Result y = equation.reduce(c.expand());
  if (!detail::is_zero(y.coordinates)) return std::nullopt;
  return Certificate(y.preimage, sigma(b, -1) / c);
}

}  // namespace oremod
