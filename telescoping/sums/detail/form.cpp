#include <oremod/telescoping/sums/detail/form.hpp>

#include <algorithm>
#include <numeric>

#include <oremod/modules/summands/detail/omega.hpp>
#include <oremod/modules/summands/detail/product.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/terms.hpp>

namespace oremod::detail {
namespace {

Polynomial constant_term(Polynomial p) {
  for (const Symbol x : p.symbols()) p = p.coefficient(x, 0);
  return p;
}

/// The form of a linear polynomial, or the exponent of q^form − 1, with no other parameter.
std::optional<Form> linear_form(const Polynomial& prime, const Term& term,
                                std::vector<Symbol> symbols) {
  if (term.q()) symbols.push_back(*term.q());
  const auto is_listed = [&](Symbol x) { return std::ranges::find(symbols, x) != symbols.end(); };
  if (!std::ranges::all_of(prime.symbols(), is_listed)) return std::nullopt;
  std::vector<long> slopes;
  if (!term.q()) {
    if (prime.total_degree() != 1) return std::nullopt;
    for (const Symbol x : symbols)
      slopes.push_back(enforce(degree_limit, prime.coefficient(x, 1).leading_integer()));
    const Integer constant = constant_term(prime).leading_integer();
    if (!Form{slopes}.is_moving() && constant > 0)
      return Form{slopes, slopes[0]};  // no zero at n ≥ 0
    return Form{slopes, enforce(degree_limit, constant)};
  }
  const std::vector<Monomial> terms = terms_of(prime, symbols);
  if (terms.size() != 2 || terms[0].coefficient != -terms[1].coefficient) return std::nullopt;
  for (std::size_t i = 0; i < symbols.size(); ++i)
    slopes.push_back(terms[0].exponents[i] - terms[1].exponents[i]);
  return Form{{slopes.begin(), slopes.end() - 1}, slopes.back()};
}

/// Whether its signs, or a parameter with a constant coefficient, keep it from 0.
bool is_plainly_nonzero(const Polynomial& prime, const Term& term,
                        const std::vector<Symbol>& symbols) {
  const std::vector<Symbol> all = prime.symbols();
  const std::vector<Monomial> terms = terms_of(prime, all);
  const auto is_positive = [&](const Monomial& m) {
    return m.coefficient > 0 &&
           (term.q() || std::ranges::all_of(m.exponents, [](long e) { return e % 2 == 0; }));
  };
  if (std::ranges::all_of(terms, is_positive) && (term.q() || !constant_term(prime).is_zero()))
    return true;
  for (const Symbol x : all) {
    if (x == term.q() || std::ranges::find(symbols, x) != symbols.end()) continue;
    for (const Polynomial& c : prime.coefficients(x)) {
      if (!c.is_zero() && std::ranges::none_of(symbols, [&](Symbol v) { return c.contains(v); }))
        return true;
    }
  }
  return false;
}

}  // namespace

long Form::operator()(const Point& point) const {
  return std::inner_product(slopes.begin(), slopes.end(), point.begin(), constant);
}

Form Form::complement() const {
  Form result{slopes, 1 - constant};
  for (long& slope : result.slopes) slope = -slope;
  return result;
}

bool Form::is_moving() const {
  return std::any_of(slopes.begin() + 1, slopes.end(), [](long slope) { return slope != 0; });
}

std::pair<Form, RationalFunction> split_argument(const RationalFunction& argument,
                                                 const std::vector<Symbol>& variables) {
  Form form;
  RationalFunction rest = argument;
  for (const Symbol x : variables) {
    const Rational c = slope(argument, x);
    if (c.get_den() != 1)
      throw Unsupported("a sum's functions need integer slopes, and " + argument.to_string() +
                        " has a fraction");
    form.slopes.push_back(c.get_num().get_si());
    rest -= c * RationalFunction(x);
  }
  if (rest.denominator().is_constant()) {
    const Rational number = fraction(constant_term(rest.numerator()).leading_integer(),
                                     rest.denominator().leading_integer());
    form.constant =
        enforce(degree_limit, rest.as_rational() ? round_up(number) - 1 : round_down(number));
  }
  return {form, rest - form.constant};
}

std::optional<Form> integer_argument(const Gamma& gamma, const std::vector<Symbol>& variables) {
  const auto [form, rest] = split_argument(gamma.argument, variables);
  if (!rest.is_one() || !gamma.scale.is_one()) return std::nullopt;
  return form + 1;
}

Zeros zeros_of(const Polynomial& prime, const Term& term) {
  std::vector<Symbol> symbols;
  std::optional<Shift> moving;
  for (const Symbol x : term.variables()) {
    symbols.push_back(term.shift(x).variable());
    if (term.shift(x).moves(prime)) moving = term.shift(x);
  }
  if (!moving) return {true};
  if (std::optional<Form> form = linear_form(prime, term, symbols)) {
    const long common =
        std::accumulate(form->slopes.begin(), form->slopes.end(), 0L, std::gcd<long, long>);
    return {true, form->constant % common == 0 ? form : std::nullopt};
  }
  // An irreducible polynomial in one form has an integer root only if it is linear.
  const auto is_aligned = [&](Symbol x) {
    return integer_linear_type(prime, term.shift(x), *moving).has_value();
  };
  return {std::ranges::all_of(term.variables(), is_aligned) ||
          is_plainly_nonzero(prime, term, symbols)};
}

std::optional<Form> pole_form(const Polynomial& prime, const Term& term) {
  Zeros zeros = zeros_of(prime, term);
  if (!zeros.known)
    throw Unsupported("cannot decide where the denominator " + prime.to_string() + " vanishes");
  return std::move(zeros.form);
}

}  // namespace oremod::detail
