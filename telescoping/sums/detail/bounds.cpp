#include <oremod/telescoping/sums/detail/bounds.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod::detail {
namespace {

constexpr const char* bound_shapes =
    "a bound must be integer-linear in the outer variables, give or take one floor of a linear "
    "form";

/// +1 or −1 for an infinity, and else 0.
int infinite_sign(const Expression& bound) {
  if (bound.kind == Expression::Kind::negation) return -infinite_sign(bound.operands[0]);
  return bound.is_symbol("infinity") ? 1 : 0;
}

void extract_floors(Expression& node, std::vector<Expression>& arguments) {
  if (node.is_call("floor")) {
    arguments.push_back(node.operands[0]);
    node = {Expression::Kind::symbol, "<floor>", {}, node.place};
  }
  for (Expression& operand : node.operands) extract_floors(operand, arguments);
}

/// The linear form whose floor the bound is.
RationalFunction under_floor(Expression bound, bool is_low) {
  std::vector<Expression> arguments;
  extract_floors(bound, arguments);
  RationalFunction outer = to_rational_function(bound);
  if (arguments.empty()) {
    if (is_low && !outer.denominator().is_one())
      throw InputError("this lower bound is a fraction; say with floor() which way it is rounded");
    return outer;
  }
  const Symbol floor("<floor>");
  const RationalFunction sign = outer.derivative(floor);
  if (arguments.size() > 1 || !outer.denominator().is_one() || !(sign * sign).is_one())
    throw Unsupported(bound_shapes);
  const RationalFunction inner = to_rational_function(arguments[0]);
  return outer.substitute(
      floor, sign.is_one() ? inner : inner - 1 + RationalFunction(1, inner.denominator()));
}

// k ≤ floor(a/b) if a − b·k + 1 is positive, and k ≥ floor(a/b) if b·k + b − a is.
std::optional<Form> read_bound(const Expression& bound, bool is_low,
                               const std::vector<Symbol>& variables, std::size_t index) {
  if (const int sign = infinite_sign(bound)) {
    if ((sign < 0) != is_low) throw InputError("this infinity has the wrong sign");
    return std::nullopt;
  }
  const RationalFunction value = under_floor(bound, is_low);
  for (const Symbol x : value.symbols()) {
    if (std::ranges::find(variables, x) == variables.end()) {
      throw Unsupported("the bound holds " + x.name() +
                        ", which is neither the recurrence variable " + variables[0].name() +
                        " nor an outer summation variable");
    }
  }
  if (!value.denominator().is_constant() || value.numerator().total_degree() > 1)
    throw Unsupported(bound_shapes);
  for (const Symbol x : variables)
    enforce(slope_limit, value.numerator().coefficient(x, 1).leading_integer());
  const long divisor = enforce(slope_limit, value.denominator().leading_integer());
  Form form = split_argument(value.numerator(), variables).first + 2;
  form.slopes[index] = -divisor;
  return is_low ? form.complement() + divisor : form;
}

}  // namespace

Range read_range(const Expression& sum, const std::vector<Symbol>& variables, std::size_t index) {
  const auto read = [&](const Expression& bound, bool is_low) {
    return at_node(bound, [&] { return read_bound(bound, is_low, variables, index); });
  };
  return {read(sum.operands[2], true), read(sum.operands[3], false)};
}

}  // namespace oremod::detail
