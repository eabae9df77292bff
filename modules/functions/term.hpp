#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include <oremod/ore/arith/shift.hpp>
#include <oremod/ore/syntax/expression.hpp>

namespace oremod {

namespace detail {

/// Γ(argument)^exponent, where Γ(t+1) = t·Γ(t). If `step` is not 0 it is a q-Gamma function
/// instead, with Γ(t+1) = (1 − scale·q^(step·t))·Γ(t).
struct Gamma {
  RationalFunction argument;
  long exponent = 1;
  RationalFunction scale = 1;
  long step = 0;
};

/// rational × ∏ gammas × ∏ base^exponent. A base is −1, a number, or an irreducible polynomial in
/// the parameters. Arguments and exponents hold n and k themselves; in a q-term, `rational` holds
/// q^n and q^k.
struct Product {
  Factored rational;
  std::vector<Gamma> gammas;
  std::map<Polynomial, RationalFunction> powers;
};

}  // namespace detail

/// A hypergeometric or q-hypergeometric term: a shift of any variable multiplies it by a rational
/// function. It is formal: it knows these quotients, but no values.
class Term {
 public:
  /// The recurrence variable comes first, then the summation variables, innermost first. Other
  /// symbols are parameters. Throws InputError, with the place, if the text is no such term.
  static Term parse(std::string_view text,
                    const std::vector<Symbol>& variables = {Symbol("n"), Symbol("k")});
  static Term from(const Expression& expression, const std::vector<Symbol>& variables);

  Term(detail::Product product, std::vector<Symbol> variables, std::optional<Symbol> q)
      : product_(std::move(product)), variables_(std::move(variables)), q_(q) {}

  const std::vector<Symbol>& variables() const { return variables_; }
  /// The base of a q-term.
  const std::optional<Symbol>& q() const { return q_; }
  Shift shift(Symbol variable) const { return Shift(variable, q_); }
  bool is_zero() const { return product_.rational.is_zero(); }

  /// term(variable + steps)/term, for a term that is not 0.
  Factored shift_quotient(Symbol variable, long steps = 1) const;
  /// term/other, if that is a rational function by the recurrence of Γ alone.
  std::optional<Factored> ratio_to(const Term& other) const;
  Term operator*(const Factored& factor) const;

  /// The representation, which is not part of the stable interface.
  const detail::Product& product() const { return product_; }

 private:
  detail::Product product_;
  std::vector<Symbol> variables_;
  std::optional<Symbol> q_;
};

}  // namespace oremod
