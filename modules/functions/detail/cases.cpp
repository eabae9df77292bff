#include <oremod/modules/functions/detail/cases.hpp>

#include <algorithm>
#include <numeric>

#include <oremod/modules/functions/detail/values.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>

namespace oremod::detail {
namespace {

using Kind = Expression::Kind;

long residue_of(long a, long modulus) {
  return a - modulus * floor_quotient(a, modulus);
}

Rational fractional_part(const Rational& x) {
  return x - round_down(x);
}

/// The first of the innermost calls that can be written without a call.
Expression* next_to_resolve(Expression& node, bool is_root) {
  if (binds(node) && !node.free_symbols().empty()) return nullptr;
  const bool is_constant = !is_root && node.kind == Kind::call && node.free_symbols().empty();
  for (Expression& operand : node.operands) {
    if (Expression* inner = is_constant ? nullptr : next_to_resolve(operand, false)) return inner;
  }
  const bool is_piecewise = node.is_call("floor") || node.is_call("min") || node.is_call("max");
  return is_piecewise || is_constant || (!is_root && as_polynomial(node)) ? &node : nullptr;
}

Argument linear_in(const Cell& cell, const RationalFunction& f, const Expression& call) {
  const std::optional<Argument> argument = Argument::of(f, cell.variables);
  if (!argument || !argument->generic.is_zero())
    throw Unsupported(call.text + " needs arguments that differ by linear forms in the indices; " +
                          "--integer makes a parameter an index",
                      call.place);
  return *argument;
}

Cases<RationalFunction> floors(const Cell& cell, const Expression& call) {
  RationalFunction f = to_rational_function(call.operands[0]);
  std::optional<Argument> linear = Argument::of(f, cell.variables);
  if (linear && holds_alias(linear->generic) && is_number(linear->generic)) {
    f += fraction(floor_of(linear->generic * linear->denominator), linear->denominator) -
         linear->generic;
    linear = Argument::of(f, cell.variables);
  }
  Cases<RationalFunction> result;
  for (auto& [part, value] : linear && linear->generic.is_zero() ? fractional_parts(cell, *linear)
                                                                 : periodic_values(cell, f, 1))
    result.emplace_back(std::move(part), f - fractional_part(value));
  return result;
}

// Of equal arguments, the first is the extreme one.
Cases<RationalFunction> extremes(const Cell& cell, const Expression& call, bool is_formal) {
  Vector values;
  for (const Expression& operand : call.operands) values.push_back(to_rational_function(operand));
  Cases<RationalFunction> result;
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::optional<Cell> part = cell;
    for (std::size_t j = 0; j < values.size() && part; ++j) {
      RationalFunction gap = values[i] - values[j];
      // An irrational gap has the sign of the middle of the step in which it lies.
      if (const auto own = Argument::of(gap, cell.variables);
          own && holds_alias(own->generic) && is_number(own->generic) &&
          is_no_integer(own->generic * own->denominator))
        gap += fraction(2 * floor_of(own->generic * own->denominator) + 1, 2 * own->denominator) -
               own->generic;
      const Form lead = linear_in(cell, gap, call).numerator;
      if (is_formal && !lead.is_constant())
        throw Unsupported(
            "a term that changes with a sign has no one telescoper; `recurrence` takes its sums",
            call.place);
      part = part->where(lead * (call.is_call("max") ? 1 : -1) + (j < i ? -1 : 0));
    }
    if (part) result.emplace_back(std::move(*part), values[i]);
  }
  return result;
}

bool has_symbolic_power(const Expression& node) {
  return find_node(node, [](const Expression& e) {
           return e.kind == Kind::power && !constant_integer(e.operands[1]);
         }) != nullptr;
}

/// Exchanges the first floor for another expression, and gives its argument.
std::optional<Expression> take_floor(Expression& node, const Expression& other) {
  if (node.is_call("floor")) return std::exchange(node, other).operands[0];
  for (Expression& operand : node.operands) {
    if (auto argument = take_floor(operand, other)) return argument;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Cell> Cell::where(const Form& condition) const {
  Cell result = *this;
  result.region.add(condition);
  if (result.region.forms() != region.forms() && !result.region.may_have_points())
    return std::nullopt;
  return result;
}

Cases<Rational> fractional_parts(const Cell& cell, const Argument& argument) {
  const Rational offset = fraction(argument.numerator.constant, argument.denominator);
  Congruence wanted{argument.numerator.linear_part(), argument.denominator};
  long common = wanted.modulus;
  for (long& slope : wanted.form.slopes)
    common = std::gcd(common, slope = residue_of(slope, wanted.modulus));
  for (long& slope : wanted.form.slopes) slope /= common;
  wanted.modulus = enforce(period_limit, wanted.modulus / common);
  const auto part = [&](long residue) {
    return fractional_part(offset + fraction(residue, wanted.modulus));
  };
  if (wanted.modulus == 1) return {{cell, part(0)}};
  for (const auto& [form, modulus] : cell.congruences) {
    if (modulus == wanted.modulus && form.slopes == wanted.form.slopes)
      return {{cell, part(-form.constant)}};
  }
  Cases<Rational> result;
  for (long residue = 0; residue < wanted.modulus; ++residue)
    result.emplace_back(cell, part(residue))
        .first.congruences.push_back({wanted.form + -residue, wanted.modulus});
  return result;
}

Cases<Rational> periodic_values(const Cell& cell, const RationalFunction& f, long modulus) {
  const auto is_variable = [&](Symbol x) { return std::ranges::count(cell.variables, x) > 0; };
  if (!f.denominator().is_constant() || !std::ranges::all_of(f.symbols(), is_variable))
    throw Unsupported(
        "only a polynomial in the indices can be split by residue classes; --integer makes a "
        "parameter an index");
  const long period = enforce(period_limit, f.denominator().leading_integer() * modulus);
  Cases<RationalFunction> cases{{cell, f}};
  for (std::size_t i = 0; i < cell.variables.size(); ++i) {
    if (!f.contains(cell.variables[i])) continue;
    for (const auto& [part, value] : std::exchange(cases, {})) {
      for (auto& [finer, residue] : fractional_parts(part, {Form::variable(i), period}))
        cases.emplace_back(std::move(finer),
                           value.substitute(cell.variables[i], Rational(residue * period)));
      enforce(piece_limit, cases.size());
    }
  }
  Cases<Rational> result;
  for (auto& [part, value] : cases) result.emplace_back(std::move(part), *value.as_rational());
  return result;
}

Cases<Sign> signs(const Cell& cell, const Argument& argument) {
  if (holds_alias(argument.generic) && !is_no_integer(argument.generic * argument.denominator))
    throw Unsupported("cannot decide whether " + simplified(argument.generic).to_string() +
                      " puts an argument on a pole of Γ");
  if (!argument.generic.is_zero()) return {{cell, Sign::no_integer}};
  Cases<Sign> result;
  for (auto& [part, fraction] : fractional_parts(cell, argument)) {
    if (fraction != 0) {
      result.emplace_back(std::move(part), Sign::no_integer);
      continue;
    }
    if (auto above = part.where(argument.numerator + -argument.denominator))
      result.emplace_back(std::move(*above), Sign::positive);
    if (auto below = part.where(argument.numerator * -1))
      result.emplace_back(std::move(*below), Sign::not_positive);
  }
  return result;
}

std::optional<Integer> constant_integer(const Expression& node) {
  if (has_call(node) || !node.free_symbols().empty() || node.contains(Symbol("infinity")))
    return std::nullopt;
  return has_symbolic_power(node) ? std::nullopt : to_rational_function(node).as_integer();
}

std::optional<Expression> as_polynomial(const Expression& node) {
  const bool is_binomial = node.is_call("binomial");
  if (!is_binomial && !node.is_call("pochhammer")) return std::nullopt;
  const std::optional<Integer> length = constant_integer(node.operands[1]);
  if (!length || *length < 0 || *length > 24) return std::nullopt;
  Expression product{Kind::product, "", {make_number(1, node.place)}, node.place};
  for (long i = 0; i < *length; ++i) {
    product.operands.push_back(make_binary(Kind::addition, node.operands[0],
                                           make_number(is_binomial ? -i : i, node.place)));
    if (is_binomial)
      product.operands.push_back(make_unary(Kind::reciprocal, make_number(i + 1, node.place)));
  }
  return product;
}

Expression unrounded(const Expression& bound, long direction, const Cell& cell) {
  const Symbol rounded("<floor>");
  Expression outer = bound;
  const std::optional<Expression> inner =
      take_floor(outer, make_symbol(rounded.name(), bound.place));
  if (!inner || has_call(*inner) || has_call(outer) || bound.free_symbols().empty()) return bound;
  if (has_symbolic_power(bound)) return bound;
  const RationalFunction whole = to_rational_function(outer);
  const RationalFunction sign = whole.derivative(rounded);
  if (sign != 1 && sign != -1) return bound;
  const RationalFunction plain = whole.substitute(rounded, to_rational_function(*inner));
  const auto rest = Argument::of(whole.substitute(rounded, 0), cell.variables);
  const auto edge = Argument::of(plain, cell.variables);
  if (!rest || rest->denominator != 1 || !rest->generic.is_zero() || !edge ||
      !edge->generic.is_zero())
    return bound;
  const long d = at_node(bound, [&] { return enforce(period_limit, edge->denominator); });
  return expression_of(sign == direction ? plain : plain + fraction(direction * (d - 1), d),
                       bound.place);
}

Cases<Expression> smooth_cases(const Cell& cell, const Expression& node, const Names& names,
                               bool is_formal) {
  checkpoint();
  Expression copy = node;
  Expression* target = next_to_resolve(copy, true);
  if (target == nullptr) return {{cell, std::move(copy)}};
  const Expression call = *target;
  const auto continued = [&](const Cell& part, Expression value) {
    *target = std::move(value);
    return smooth_cases(part, copy, names, is_formal);
  };
  if (call.free_symbols().empty())
    return continued(cell, expression_of(aliased(Values(call, {}, names)({})), call.place));
  if (std::optional<Expression> polynomial = as_polynomial(call))
    return continued(cell, std::move(*polynomial));
  Cases<Expression> result;
  for (const auto& [part, value] : at_node(call, [&] {
         return call.is_call("floor") ? floors(cell, call) : extremes(cell, call, is_formal);
       })) {
    std::ranges::move(continued(part, expression_of(value, call.place)),
                      std::back_inserter(result));
    enforce(piece_limit, result.size());
  }
  return result;
}

}  // namespace oremod::detail
