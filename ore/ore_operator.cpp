#include <oremod/ore/ore_operator.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod {
namespace {

using Kind = Expression::Kind;

Operator bounded_product(const Operator& a, const Operator& b) {
  detail::enforce(detail::exponent_limit, a.order() + b.order());
  return a * b;
}

Operator read(const Expression& node, const Ring& ring);

Operator read_with_generator(const Expression& node, const Ring& ring) {
  const std::vector<Expression>& operands = node.operands;
  Operator result = node.kind == Kind::addition ? Operator::zero(ring) : Operator::one(ring);
  switch (node.kind) {
    case Kind::symbol:
      return Operator::generator(ring);
    case Kind::negation:
      return -read(operands[0], ring);
    case Kind::addition:
      for (const Expression& term : operands) result = result + read(term, ring);
      return result;
    case Kind::product:
      for (const Expression& factor : operands)
        result = bounded_product(result, read(factor, ring));
      return result;
    case Kind::power: {
      const std::optional<Integer> exponent =
          detail::to_rational_function(operands[1]).as_integer();
      if (!exponent || *exponent < 0)
        throw InputError("an operator's exponent must be a natural number", operands[1].place);
      const Operator base = read(operands[0], ring);
      detail::enforce(detail::exponent_limit, *exponent * std::max(1L, base.order()));
      for (long i = 0; i < *exponent; ++i) result = base * result;
      return result;
    }
    case Kind::reciprocal:
      throw InputError("cannot divide by " + ring.generator());
    default:
      throw InputError("an operator must be a polynomial in " + ring.generator());
  }
}

Operator read(const Expression& node, const Ring& ring) {
  return detail::at_node(node, [&] {
    return node.contains(Symbol(ring.generator()))
               ? read_with_generator(node, ring)
               : Operator(ring, {detail::to_rational_function(node)});
  });
}

}  // namespace

Operator detail::read_operator(const Expression& expression, const Ring& ring) {
  return read(expression, ring);
}

Operator parse_operator(std::string_view text, const Ring& ring) {
  return read(Expression::parse(text), ring);
}

Operator primitive_part(const Operator& a) {
  if (a.is_zero()) return a;
  std::vector<Polynomial> numerators = detail::clear_denominators(a.coefficients()).numerators;
  detail::remove_content(numerators);
  const bool flip = numerators.back().leading_integer() < 0;
  Vector coefficients;
  for (Polynomial& p : numerators) coefficients.emplace_back(flip ? -p : std::move(p));
  return {a.ring(), std::move(coefficients)};
}

std::string detail::operator_text(const std::vector<std::string>& coefficients,
                                  const std::string& generator) {
  std::vector<std::string> terms;
  for (std::size_t i = coefficients.size(); i-- > 0;) {
    const std::string& c = coefficients[i];
    if (c == "0") continue;
    const std::string power = i == 1 ? generator : generator + "^" + std::to_string(i);
    terms.push_back(i == 0 ? c : multiple_text(c, power));
  }
  return sum_text(terms);
}

}  // namespace oremod
