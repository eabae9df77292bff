#include <oremod/sequences/detail/constant_sequences.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/calcium.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/parse.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod::detail {

Operator settled(const Operator& op) {
  if (constants_in(op.coefficients()).empty()) return primitive_part(op);
  Vector c = simplified(op.coefficients());
  while (!c.empty() && is_zero(c.back(), "the coefficient")) c.pop_back();
  if (c.empty()) throw Unsupported("the operator vanishes at the values of its constants");
  c = primitive_part(Operator(op.ring(), c)).coefficients();
  const NumberField& field = NumberField::of(c);
  if (field.basis().size() == 1 || !op.ring().shift()) return {op.ring(), c};
  const Symbol x = op.ring().shift()->variable();
  RationalFunction common = c.back();
  for (std::size_t i = 0; i + 1 < c.size() && common.contains(x) && are_independent(c); ++i)
    common = field.gcd(common, c[i], x);
  if (common.contains(x) && are_independent(c)) {
    for (RationalFunction& each : c)
      each = simplified(divide(each, common.numerator(), x).quotient);
  }
  const Polynomial leading = c.back().numerator().leading_coefficient(x);
  return primitive_part(
      {op.ring(), simplified(is_algebraic(leading) ? scaled({1, leading}, c) : c)});
}

Vector defining_data(const Sequence& a) {
  Vector all = a.op().coefficients();
  for (const auto& entry : a.initial_values()) all.push_back(entry.second);
  return all;
}

Vector values_from(const Sequence& a, long first, long count) {
  Vector values;
  for (long n = first; n < first + count; ++n) values.push_back(a(n));
  return values;
}

Sequence generic_family(const Sequence& a) {
  Vector coefficients;
  for (const RationalFunction& c : a.op().coefficients()) coefficients.push_back(aliased(c));
  // The family does not see where a coefficient vanishes by an unknown relation.
  const long from =
      are_independent({a.op().leading_coefficient()}) ? a.valid_from() : regular_from(a);
  return {Operator(a.op().ring(), coefficients), from, a.start(),
          [&](long n) { return aliased(a(n)); }};
}

Sequence at_constants(const Sequence& family) {
  Vector coefficients;
  for (const RationalFunction& c : family.op().coefficients()) coefficients.push_back(unaliased(c));
  return {Operator(family.op().ring(), coefficients), family.valid_from(), family.start(),
          [&](long n) { return at_constants(family(n)); }};
}

Expression with_constants_back(Expression form, const Shift& sigma) {
  const std::vector<Symbol> symbols = form.free_symbols();
  if (std::ranges::none_of(symbols, is_alias)) return form;
  const auto is_not_rational = [](const Expression& e) {
    return e.kind == Expression::Kind::call ||
           (e.kind == Expression::Kind::power && e.operands[1].kind != Expression::Kind::number);
  };
  if (form.kind == Expression::Kind::symbol ||
      (!form.contains(sigma.index()) && form.kind != Expression::Kind::reciprocal &&
       find_node(form, is_not_rational) == nullptr))
    return parse_own(readable(checked_value(to_rational_function(form))));
  for (Expression& operand : form.operands)
    operand = with_constants_back(std::move(operand), sigma);
  return form;
}

BallSteps::BallSteps(const Sequence& a, long bits)
    : a_(a), bits_(bits), regular_(regular_from(a)), index_(a.start()) {
  for (const RationalFunction& c : a.op().coefficients())
    coefficients_.push_back(balls_of(c, a.shift().variable(), bits));
  for (const RationalFunction& value : values_from(a, index_, std::max(1L, a.op().order())))
    state_.push_back(ball_of(value, bits));
}

void BallSteps::step() {
  checkpoint();
  Ball next;
  if (index_ < regular_) {
    next = ball_of(a_(index_ + std::ssize(state_)), bits_);
  } else if (coefficients_.size() > 1) {
    for (std::size_t i = 0; i < state_.size(); ++i)
      next = next - horner(coefficients_[i], index_) * state_[i];
    next = next / horner(coefficients_.back(), index_);
  }
  state_.erase(state_.begin());
  state_.push_back(std::move(next));
  ++index_;
}

}  // namespace oremod::detail
