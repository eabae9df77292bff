#include <oremod/telescoping/detail/proper.hpp>

#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/arith/detail/terms.hpp>

namespace oremod::detail {
namespace {

/// Γ(t) with Γ(t+1)/Γ(t) equal to the prime up to a monomial.
std::optional<Gamma> gamma_below(const Polynomial& prime, const Term& term) {
  const Symbol n = term.variables()[0];
  const Symbol k = term.variables()[1];
  if (!term.q()) {
    const Polynomial unit = gcd(prime.derivative(n), prime.derivative(k));
    const RationalFunction t(prime, unit);
    if (unit.contains(n) || unit.contains(k) || !t.derivative(n).as_integer() ||
        !t.derivative(k).as_integer())
      return std::nullopt;
    return Gamma{t};
  }
  const Symbol x = term.shift(k).variable();
  const Polynomial top = prime.leading_coefficient(x);
  const Polynomial bottom = prime.coefficient(x, 0);
  if (top * pow(Polynomial(x), prime.degree(x)) + bottom != prime) return std::nullopt;
  const Symbol y = term.shift(n).variable();
  const long rise = top.degree(y) - bottom.degree(y);
  const RationalFunction scale = RationalFunction(-top, bottom) / pow(RationalFunction(y), rise);
  if (scale.contains(y)) return std::nullopt;
  return Gamma{Polynomial(n) * rise + Polynomial(k) * prime.degree(x), 1, scale, 1};
}

}  // namespace

std::optional<ProperForm> proper_form(const Term& term) {
  if (term.variables().size() != 2) throw InputError("expected a term in two variables");
  const Shift k = term.shift(term.variables()[1]);
  ProperForm form{term.product().rational, {{}, term.product().gammas, term.product().powers}};
  for (const auto& [prime, exponent] : term.product().rational.factors()) {
    if (exponent > 0 || !k.moves(prime)) continue;
    std::optional<Gamma> below = gamma_below(prime, term);
    if (!below) return std::nullopt;
    below->exponent = -exponent;
    form.polynomial *= ladder(*below, 1, term.q());
    form.pure.gammas.push_back(*below);
    form.pure.gammas.push_back({below->argument + 1, exponent, below->scale, below->step});
  }
  for (const Gamma& gamma : form.pure.gammas) {
    for (const Symbol x : term.variables()) {
      if (gamma.argument.contains(k.index()) && slope(gamma.argument, x).get_den() != 1)
        return std::nullopt;
    }
  }
  return form;
}

}  // namespace oremod::detail
