#include <oremod/ore/syntax/detail/evaluate.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/runner.hpp>

namespace oremod {
namespace detail {
namespace {

using Kind = Expression::Kind;

RationalFunction integer_power(const RationalFunction& base, const Integer& exponent) {
  if (base.is_zero() && exponent < 0) throw Undefined("division by zero");
  if (base.is_one() || (-base).is_one()) return exponent % 2 == 0 ? RationalFunction(1) : base;
  if (base.is_zero()) return exponent == 0 ? 1 : 0;
  check_power_size(base.numerator(), exponent);
  check_power_size(base.denominator(), exponent);
  return pow(base, exponent.get_si());
}

RationalFunction value_of(const Expression& node) {
  const std::vector<Expression>& operands = node.operands;
  switch (node.kind) {
    case Kind::number:
      return Integer(node.text, 10);
    case Kind::symbol:
      if (node.text == "infinity") throw InputError("infinity may only be a bound of a sum");
      return Symbol(node.text);
    case Kind::addition: {
      std::vector<RationalFunction> terms;
      terms.reserve(operands.size());
      for (const Expression& term : operands) terms.push_back(to_rational_function(term));
      return add_all(std::move(terms));
    }
    case Kind::negation:
      return -to_rational_function(operands[0]);
    case Kind::product: {
      RationalFunction result = 1;
      for (const Expression& operand : operands) {
        const RationalFunction factor = to_rational_function(operand);
        check_product_size(result.numerator(), factor.numerator());
        check_product_size(result.denominator(), factor.denominator());
        result *= factor;
      }
      return result;
    }
    case Kind::reciprocal:
      return integer_power(to_rational_function(operands[0]), -1);
    case Kind::power:
      return symbolic_power(to_rational_function(operands[0]), to_rational_function(operands[1]));
    case Kind::call:
      throw InputError("expected a rational function here, not " + node.text + "()");
    case Kind::equation:
      break;
  }
  throw InputError("expected an expression, not an equation");
}

}  // namespace

RationalFunction to_rational_function(const Expression& node) {
  checkpoint();
  return at_node(node, [&] { return value_of(node); });
}

RationalFunction symbolic_power(const RationalFunction& base, const RationalFunction& exponent) {
  if (const auto whole = exponent.as_integer()) return integer_power(base, *whole);
  const auto is_monomial = [](const Polynomial& p) {
    return p.term_count() == 1 && p.leading_integer() == 1;
  };
  if (!is_monomial(base.numerator()) || !is_monomial(base.denominator()))
    throw InputError("this power is not a rational function");
  RationalFunction result = 1;
  for (const Symbol q : base.symbols()) {
    const RationalFunction total =
        exponent * (base.numerator().degree(q) - base.denominator().degree(q));
    if (!total.denominator().is_one() || total.numerator().total_degree() > 1 ||
        q.name().find('^') != std::string::npos) {
      throw InputError("this power is not a rational function");
    }
    Polynomial rest = total.numerator();
    for (const Symbol x : total.symbols()) {
      result *= integer_power(Symbol::power(q, x), rest.coefficient(x, 1).leading_integer());
      rest = rest.coefficient(x, 0);
    }
    result *= integer_power(q, rest.leading_integer());
  }
  return result;
}

RationalFunction add_all(std::vector<RationalFunction> terms) {
  if (terms.empty()) return {};
  for (std::size_t step = 1; step < terms.size(); step *= 2) {
    for (std::size_t i = 0; i + step < terms.size(); i += 2 * step) {
      checkpoint();
      terms[i] += std::exchange(terms[i + step], {});
    }
  }
  return std::move(terms.front());
}

}  // namespace detail

RationalFunction RationalFunction::parse(std::string_view text) {
  return detail::to_rational_function(Expression::parse(text));
}

}  // namespace oremod
