#include <oremod/telescoping/sums/detail/coefficients.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/telescoping/detail/hermite.hpp>

namespace oremod::detail {
namespace {

/// The coefficient of 1/x at one index, from the differential equation of the series.
RationalFunction residue_at(const Hyperexponential& term, Symbol n, Symbol x, long index) {
  const RationalFunction rational = term.rational.substitute(n, index);
  const long low = rational.denominator().valuation(x);
  const long power = term.base.exponent_of(x) * index - low;
  if (power >= 0) return 0;
  // The rest is rational.numerator()·y, where y is regular and not 0 at x = 0.
  const Polynomial below = rational.denominator() / pow(Polynomial(x), low);
  const RationalFunction derivative = term.logarithmic_derivative(n, x).substitute(n, index) -
                                      RationalFunction(power + low, x) -
                                      RationalFunction(below.derivative(x), below);
  const Vector u = coefficients_in(derivative.numerator(), x);
  const Vector v = coefficients_in(derivative.denominator(), x);
  const Factored unit = term.base * Factored::of_irreducible(x, -term.base.exponent_of(x));
  Vector y{pow(unit.substitute(x, 0).expand(), index) / below.coefficient(x, 0)};
  for (long m = 1; m < enforce(argument_limit, -power); ++m) {
    checkpoint();
    RationalFunction total;
    for (long i = 0; i < std::min(m, std::ssize(u)); ++i) total += u[i] * y[m - 1 - i];
    for (long i = 1; i < std::min(m, std::ssize(v)); ++i) total -= v[i] * y[m - i] * (m - i);
    y.push_back(total / (v[0] * m));
  }
  RationalFunction result;
  for (long i = 0; i <= std::min(-power - 1, rational.numerator().degree(x)); ++i)
    result += y[-power - 1 - i] * rational.numerator().coefficient(x, i);
  return result;
}

Sequence residues_of(const Hyperexponential& term, Symbol n, Symbol x) {
  if (term.exponents.contains(x) || term.exponential.denominator().valuation(x) > 0)
    throw Unsupported("this has no Laurent series at " + x.name() + " = 0");
  const Hermite reduction(term, 1, n, x);
  Threshold start{Shift(n)};
  start.pass_poles({term.rational});
  return {proved_annihilator(reduction.element()),
          std::max(start.value(), reduction.regular_from()), start.value(),
          [&](long index) { return residue_at(term, n, x, index); }};
}

}  // namespace

Expression without_coefficients(Expression expression, std::vector<Symbol> indices, Names& names) {
  using Kind = Expression::Kind;
  if (!expression.is_call("coeff")) {
    if (binds(expression)) indices.emplace_back(expression.operands[1].text);
    for (Expression& operand : expression.operands)
      operand = without_coefficients(std::move(operand), indices, names);
    return expression;
  }
  return at_node(expression, [&] {
    const Span place = expression.place;
    const Symbol x(expression.operands[1].text);
    std::set<Symbol> used;
    for (const Symbol index : indices) {
      if (expression.contains(index)) used.insert(index);
    }
    if (used.size() > 1) throw Unsupported("a coefficient may depend on one index only");
    const Symbol n = used.empty() ? Symbol("<m>") : *used.begin();
    const Expression& power = expression.operands[2];
    if (power.contains(x)) throw InputError("the power may not hold " + x.name(), power.place);
    const Expression integrand = instance_of(
        "f/x^(m+1)", {{"f", expression.operands[0]}, {"x", expression.operands[1]}, {"m", power}},
        place);
    Expression total = make_number(0, place);
    for (const Hyperexponential& term : read_hyperexponential(integrand, n, x)) {
      const Sequence values = residues_of(term, n, x);
      const RationalFunction constant = term.exponential.substitute(x, 0);
      if (!constant.is_zero())
        throw Unsupported("the argument of exp must be 0 at " + x.name() + " = 0");
      Expression value = make_symbol(n.name(), place);
      if (used.empty()) {
        value = expression_of(values(0), place);
      } else {
        value = {
            Kind::call,
            names.add(values.op(), values.valid_from(), values.start(), values.initial_values()),
            {value},
            place};
      }
      total = make_binary(Kind::addition, std::move(total),
                          make_binary(Kind::product, term.scalar(place), std::move(value)));
    }
    return total;
  });
}

}  // namespace oremod::detail
