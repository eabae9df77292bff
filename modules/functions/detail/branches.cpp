#include <oremod/modules/functions/detail/branches.hpp>

#include <oremod/modules/functions/detail/cases.hpp>
#include <oremod/modules/reduction/quotient.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>

namespace oremod::detail {

namespace {

using Kind = Expression::Kind;

/// A function as scalar·unit, where the scalar is free of x, and the unit leads with 1.
struct ScaledUnit {
  Expression scalar;
  Expression unit;
};

ScaledUnit branch_of(const Expression& node, Symbol x) {
  const Expression one = make_number(1, node.place);
  if (!node.contains(x)) return {node, one};
  if (is_rational_form(node)) {
    const RationalFunction f = to_rational_function(node);
    if (f.is_zero()) return {node, one};
    const auto lowest = [&](const Polynomial& p) { return p.coefficient(x, p.valuation(x)); };
    const RationalFunction c(lowest(f.numerator()), lowest(f.denominator()));
    return {expression_of(c, node.place),
            make_binary(Kind::product, expression_of(c.inverse(), node.place), node)};
  }
  if (node.is_call("exp"))
    return branch_of(make_binary(Kind::power, expression_of(aliased(euler_number()), node.place),
                                 node.operands[0]),
                     x);
  if (node.kind == Kind::addition || node.kind == Kind::call ||
      (node.kind == Kind::power && node.operands[1].contains(x) && node.operands[0].contains(x)))
    throw Unsupported("the branch of a power of this is not known", node.place);

  ScaledUnit result{node, node};
  if (node.kind == Kind::power && node.operands[1].contains(x)) {
    if (!is_rational_form(node.operands[1]))
      throw Unsupported("this exponent is not rational in " + x.name(), node.operands[1].place);
    const RationalFunction f = to_rational_function(node.operands[1]);
    const RationalFunction start = f.denominator().valuation(x) > 0 ? 0 : f.substitute(x, 0);
    result.scalar.operands[1] = expression_of(start, node.place);
    result.unit.operands[1] = expression_of(f - start, node.place);
    return result;
  }
  for (std::size_t i = 0; i < (node.kind == Kind::power ? 1 : node.operands.size()); ++i) {
    ScaledUnit own = branch_of(node.operands[i], x);
    result.scalar.operands[i] = std::move(own.scalar);
    result.unit.operands[i] = std::move(own.unit);
  }
  if (node.kind == Kind::negation) result.unit = Expression(result.unit.operands[0]);
  if (node.kind == Kind::power && constant_integer(result.scalar.operands[0]) == 1)
    result.scalar = one;
  return result;
}

}  // namespace

bool is_rational_form(const Expression& node) {
  return find_node(node, [](const Expression& e) {
           return e.kind == Kind::call || e.is_symbol("infinity") ||
                  (e.kind == Kind::power && !constant_integer(e.operands[1]));
         }) == nullptr;
}

void as_integrand(Symbol n, Symbol x, const std::function<void()>& f) {
  try {
    f();
  } catch (const NoTelescoper& none) {
    const std::string cause = none.what();
    throw Unsupported("no telescoper is found" + cause.substr(cause.find(':')));
  } catch (const InputError& error) {
    if (!std::string_view(error.what()).starts_with("not hypergeometric")) throw;
    throw Unsupported(
        "this is not hypergeometric in " + n.name() + " and hyperexponential in " + x.name() +
            ": expected a product of powers of rational functions, with exponents like 2*" +
            n.name() + "+1/2, and of exp",
        error.place());
  }
}

Expression with_branches_at_zero(const Expression& expression, Symbol x) {
  if (!expression.contains(x)) return expression;
  if (expression.is_call("exp") ||
      (expression.kind == Kind::power && !constant_integer(expression.operands[1]))) {
    ScaledUnit own = at_node(expression, [&] { return branch_of(expression, x); });
    return make_binary(Kind::product, std::move(own.scalar), std::move(own.unit));
  }
  Expression result = expression;
  for (Expression& operand : result.operands) operand = with_branches_at_zero(operand, x);
  return result;
}

}  // namespace oremod::detail
