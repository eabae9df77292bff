#include <oremod/telescoping/sums/detail/coefficients.hpp>

#include <set>

#include <oremod/modules/functions/detail/branches.hpp>
#include <oremod/modules/functions/detail/pieces.hpp>
#include <oremod/modules/reduction/detail/quotient_state.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod::detail {
namespace {

/// The coefficient of 1/x at one index, from the differential equation of the series. The module's
/// basis element is x^exponent times a series that starts with 1.
RationalFunction residue_at(const ModuleElement& term, const RationalFunction& exponent, Symbol n,
                            Symbol x, long index) {
  const RationalFunction rational = term.coordinates()[0].substitute(n, index);
  const long low = rational.denominator().valuation(x);
  const long power = enforce(degree_limit, *exponent.substitute(n, index).as_integer()) - low;
  if (power >= 0) return 0;

  // The rest is rational.numerator()·y, where y is regular and not 0 at x = 0.
  const Polynomial below = rational.denominator() / pow(Polynomial(x), low);
  const RationalFunction derivative =
      term.along(x).module().connection()(0, 0).substitute(n, index) -
      RationalFunction(power + low, x) - RationalFunction(below.derivative(x), below);
  const Vector u = coefficients_in(derivative.numerator(), x);
  const Vector v = coefficients_in(derivative.denominator(), x);
  Vector y{RationalFunction(1, below.coefficient(x, 0))};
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

/// A residue is 0 on every derivative, so the telescoper kills it wherever no certificate has a
/// pole.
Sequence residues_of(Piece piece, Symbol n, Symbol x) {
  if (!piece.calls.empty() || !piece.term.gammas.empty() || !piece.cell.congruences.empty())
    throw InputError("not hypergeometric");
  const ModuleElement term = element_of(piece.term, {shift_ring(Shift(n)), differential_ring(x)});
  const RationalFunction exponent = piece.term.powers[x];
  if (!exponent.substitute(n, 0).as_integer() ||
      term.along(x).module().connection()(0, 0).denominator().valuation(x) > 1)
    throw Unsupported("this has no Laurent series at " + x.name() + " = 0");
  const Quotient quotient(term, x);
  QuotientState& state = QuotientState::of(quotient);
  std::vector<Vector> reduced = state.steps_in(quotient.module().ring());
  reduced.push_back(term.coordinates());

  Threshold start{Shift(n)};
  start.pass_poles(term.coordinates());
  Threshold regular = start;
  for (const auto& [coordinates, certificate] : state.reduce(reduced, true)) {
    for (const auto& entry : coordinates) regular.pass_roots(entry.second.denominator());
    for (const Certificate::Summand& part : certificate[0].summands())
      regular.pass_roots(part.numerator.denominator());
  }
  return {proved_annihilator(quotient(term)), regular.value(), start.value(),
          [&](long index) { return residue_at(term, exponent, n, x, index); }};
}

/// Puts the generic powers <i>^<t> in place of the parts without x that are not rational.
void hide_scalars(Expression& node, Symbol x, std::vector<Expression>& scalars) {
  if (is_rational_form(node) || (node.kind == Expression::Kind::call && node.contains(x))) return;
  if (node.contains(x)) {
    const std::size_t count = node.kind == Expression::Kind::power ? 1 : node.operands.size();
    for (std::size_t i = 0; i < count; ++i) hide_scalars(node.operands[i], x, scalars);
    return;
  }
  const auto same = [&](const Expression& known) { return known.to_string() == node.to_string(); };
  const std::size_t i = std::ranges::find_if(scalars, same) - scalars.begin();
  if (i == scalars.size()) scalars.push_back(node);
  node =
      make_binary(Expression::Kind::power, make_symbol("<" + std::to_string(i) + ">", node.place),
                  make_symbol("<t>", node.place));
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
    Expression integrand = with_branches_at_zero(
        instance_of("f/x^(m+1)",
                    {{"f", expression.operands[0]}, {"x", expression.operands[1]}, {"m", power}},
                    place),
        x);
    std::vector<Expression> scalars;
    hide_scalars(integrand, x, scalars);

    Expression total = make_number(0, place);
    as_integrand(n, x, [&] {
      for (Piece& piece : read_formal_pieces(integrand, {n}, std::nullopt, names)) {
        Expression value{Kind::product, "", {}, place};
        for (std::size_t i = 0; i < scalars.size(); ++i) {
          const RationalFunction times =
              piece.term.powers[Symbol("<" + std::to_string(i) + ">")] / Symbol("<t>");
          if (!times.is_zero())
            value.operands.push_back(
                make_binary(Kind::power, scalars[i], expression_of(times, place)));
        }
        const Sequence values = residues_of(std::move(piece), n, x);
        value.operands.push_back(
            used.empty() ? expression_of(values(0), place)
                         : Expression{Kind::call,
                                      names.add(values.op(), values.valid_from(), values.start(),
                                                values.initial_values()),
                                      {make_symbol(n.name(), place)},
                                      place});
        total = make_binary(Kind::addition, std::move(total), std::move(value));
      }
    });
    return total;
  });
}

}  // namespace oremod::detail
