#include <oremod/ore/arith/shift.hpp>

#include <oremod/ore/arith/detail/terms.hpp>

namespace oremod {

RationalFunction Shift::operator()(const RationalFunction& f, long steps) const {
  if (!q_) return f.translate(variable_, steps);
  if (steps == 0 || !f.contains(variable_)) return f;
  auto [top, top_power] = detail::dilate(f.numerator(), variable_, *q_, steps);
  auto [bottom, bottom_power] = detail::dilate(f.denominator(), variable_, *q_, steps);
  (top_power > bottom_power ? top : bottom) *=
      pow(Polynomial(*q_), std::abs(top_power - bottom_power));
  return detail::Coprime::fraction(std::move(top), std::move(bottom));
}

Factored Shift::operator()(const Factored& f, long steps) const {
  Factored result(f.constant());
  for (const auto& [factor, exponent] : f.factors()) {
    if (!q_ || !factor.contains(variable_)) {
      result *= Factored::of_irreducible(factor.translate(variable_, steps), exponent);
      continue;
    }
    const auto [moved, power] = detail::dilate(factor, variable_, *q_, steps);
    result *= Factored::of_irreducible(moved, exponent);
    result *= Factored::of_irreducible(*q_, power * exponent);
  }
  return result;
}

RationalFunction Shift::point(long index) const {
  return q_ ? pow(RationalFunction(*q_), index) : RationalFunction(index);
}

bool Shift::moves(const Polynomial& irreducible) const {
  return irreducible.contains(variable_) && (!q_ || irreducible.term_count() > 1);
}

Polynomial Shift::move(const Polynomial& irreducible, long steps) const {
  if (!q_) return irreducible.translate(variable_, steps);
  const Polynomial moved = detail::dilate(irreducible, variable_, *q_, steps).first;
  return moved.leading_integer() < 0 ? -moved : moved;
}

// Two coefficients name the only candidate, which is then tried.
std::optional<Integer> Shift::distance(const Polynomial& from, const Polynomial& to) const {
  const long degree = from.degree(variable_);
  if (degree != to.degree(variable_) || degree < 1) return std::nullopt;
  if (q_) {
    if (from.term_count() != to.term_count()) return std::nullopt;
    const auto tilt = [&](const Polynomial& p) {
      return p.coefficient(variable_, degree).degree(*q_) - p.coefficient(variable_, 0).degree(*q_);
    };
    const long steps = (tilt(to) - tilt(from)) / degree;
    return move(from, steps) == to ? std::optional<Integer>(steps) : std::nullopt;
  }
  if (from.leading_integer() != to.leading_integer()) return std::nullopt;
  const Polynomial gap = (to - from).coefficient(variable_, degree - 1);
  const std::optional<Polynomial> steps =
      exact_quotient(gap, from.coefficient(variable_, degree) * degree);
  if (!steps || !steps->is_constant() || from.translate(variable_, steps->leading_integer()) != to)
    return std::nullopt;
  return steps->leading_integer();
}

}  // namespace oremod
