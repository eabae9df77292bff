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
#include <oremod/sequences/detail/realization.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod::detail {
namespace {

// A common factor divides every norm, and those have a quick gcd. Euclid's algorithm over the
// field swells with the degree, so it runs on one irreducible factor of that gcd at a time.
void remove_common_factor(Vector& c, const NumberField& field, Symbol x) {
  Polynomial norms;
  for (std::size_t i = 0; i < c.size() && (norms.is_zero() || norms.contains(x)); ++i) {
    if (!c[i].is_zero()) norms = gcd(norms, field.reduced(c[i].inverse()).denominator());
  }
  for (const auto& [factor, times] : irreducible_factors(norms).second) {
    RationalFunction common = factor;
    for (long pass = 0; pass < times; ++pass) {
      for (std::size_t i = 0; i < c.size() && common.contains(x); ++i)
        common = field.gcd(common, remainder(c[i], common.numerator(), x), x);
      if (!common.contains(x)) break;
      for (RationalFunction& each : c)
        each = simplified(divide(each, common.numerator(), x).quotient);
    }
  }
}

}  // namespace

Operator settled(const Operator& op) {
  if (constants_in(op.coefficients()).empty()) return primitive_part(op);
  Vector c = simplified(op.coefficients());
  while (!c.empty() && is_zero(c.back(), "the coefficient")) c.pop_back();
  if (c.empty()) throw Unsupported("the operator vanishes at the values of its constants");
  c = primitive_part(Operator(op.ring(), c)).coefficients();
  const NumberField& field = NumberField::of(c);
  if (field.basis().size() == 1 || !op.ring().shift()) return {op.ring(), c};
  const Symbol x = op.ring().shift()->variable();
  if (are_independent(c)) remove_common_factor(c, field, x);
  const Polynomial leading = c.back().numerator().leading_coefficient(x);
  return primitive_part(
      {op.ring(), simplified(is_algebraic(leading) ? scaled({1, leading}, c) : c)});
}

Vector defining_data(const Sequence& a) {
  Vector all = a.op().coefficients();
  for (const auto& entry : a.initial_values()) all.push_back(entry.second);
  return all;
}

bool has_constants(const Sequence& a) {
  return !Realization::is_kept_by(a) && !constants_in(defining_data(a)).empty();
}

Vector values_from(const Sequence& a, long first, long count) {
  Vector values;
  for (long n = first; n < first + count; ++n) values.push_back(a(n));
  return values;
}

Sequence generic_family(const Sequence& a) {
  // The family does not see where a coefficient vanishes by an unknown relation.
  const long from =
      are_independent({a.op().leading_coefficient()}) ? a.valid_from() : regular_from(a);
  return {Operator(a.op().ring(), aliased(a.op().coefficients())), from, a.start(),
          [&](long n) { return aliased(a(n)); }};
}

Sequence at_constants(const Sequence& family) {
  return {Operator(family.op().ring(), unaliased(family.op().coefficients())), family.valid_from(),
          family.start(), [&](long n) { return at_constants(family(n)); }};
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

std::vector<Ball> BallSteps::product(const std::vector<Ball>& matrix,
                                     const std::vector<Ball>& columns) const {
  const std::size_t size = state_.size() + 1;
  const std::size_t width = columns.size() / size;
  std::vector<Ball> result(columns.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    for (std::size_t l = 0; l < size; ++l)
      result[i].add_product(matrix[i / width * size + l], columns[l * width + i % width]);
  }
  return result;
}

BallSteps::Steps BallSteps::steps(long first, long end) const {
  checkpoint();
  if (end - first > 1) {
    const Steps early = steps(first, (first + end) / 2);
    const Steps late = steps((first + end) / 2, end);
    return {product(late.entries, early.entries), late.denominator * early.denominator};
  }
  const std::size_t size = state_.size() + 1;
  Steps result{std::vector<Ball>(size * size), horner(coefficients_.back(), first)};
  for (std::size_t i = 0; i + 1 < coefficients_.size(); ++i)
    result.entries[(size - 2) * size + i] = -horner(coefficients_[i], first);
  for (std::size_t i = 0; i + 2 < size; ++i) result.entries[i * size + i + 1] = result.denominator;
  result.entries[(size - 1) * size] = result.entries.back() = result.denominator;
  return result;
}

void BallSteps::advance_to(long index) {
  for (; index_ < std::min(index, regular_); ++index_) {
    total_ = total_ + state_.front();
    state_.push_back(ball_of(a_(index_ + std::ssize(state_)), bits_));
    state_.erase(state_.begin());
  }
  if (index_ >= index) return;
  const auto [entries, denominator] = steps(std::exchange(index_, index), index);
  std::vector<Ball> all = state_;
  all.push_back(total_);
  all = product(entries, all);
  for (std::size_t i = 0; i < state_.size(); ++i) state_[i] = all[i] / denominator;
  total_ = all.back() / denominator;
}

}  // namespace oremod::detail
