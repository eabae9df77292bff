#include <oremod/modules/reduction/certificate.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/matrix.hpp>

namespace oremod {
namespace {

/// Polynomials that are multiplied by factors and then added.
using Parts = std::vector<std::pair<Polynomial, Factored>>;

/// Adds neighbours first: they share most of their factors, which then stay unexpanded.
std::pair<Polynomial, Factored> add_parts(Parts parts) {
  for (std::size_t step = 1; step < parts.size(); step *= 2) {
    detail::parallel_for((parts.size() + step - 1) / (2 * step), [&](std::size_t pair) {
      auto& [left, left_factor] = parts[2 * step * pair];
      const auto [right, right_factor] = std::move(parts[2 * step * pair + step]);
      const Factored denominator = lcm(pow(left_factor, -1), pow(right_factor, -1));
      left = left * (left_factor * denominator).expand().numerator() +
             right * (right_factor * denominator).expand().numerator();
      left_factor = pow(denominator, -1);
    });
  }
  return std::move(parts.front());
}

}  // namespace

Certificate::Certificate(RationalFunction numerator, Factored factor) {
  if (!numerator.is_zero() && !factor.is_zero())
    summands_.push_back({1, std::move(numerator), std::move(factor)});
}

Certificate& Certificate::operator+=(Certificate other) {
  std::ranges::move(other.summands_, std::back_inserter(summands_));
  return *this;
}

Certificate Certificate::times(const Factored& factor) const {
  if (factor.is_zero()) return {};
  Certificate result = *this;
  for (Summand& summand : result.summands_) summand.factor *= factor;
  return result;
}

Certificate Certificate::scaled(const RationalFunction& coefficient) const {
  if (coefficient.is_zero()) return {};
  Certificate result = *this;
  for (Summand& summand : result.summands_) summand.coefficient *= coefficient;
  return result;
}

Certificate Certificate::shifted(const Shift& sigma, long steps) const {
  Certificate result;
  for (const auto& [coefficient, numerator, factor] : summands_) {
    result.summands_.push_back(
        {sigma(coefficient, steps), sigma(numerator, steps), sigma(factor, steps)});
  }
  return result;
}

Certificate Certificate::combined() const {
  if (summands_.empty()) return {};
  Vector scalars;
  for (const auto& [coefficient, numerator, factor] : summands_)
    scalars.push_back(coefficient * factor.constant() / numerator.denominator());
  const detail::ClearedVector cleared = detail::clear_denominators(scalars);
  Parts parts(summands_.size());
  detail::parallel_for(parts.size(), [&](std::size_t i) {
    const Summand& summand = summands_[i];
    parts[i] = {cleared.numerators[i] * summand.numerator.numerator(),
                summand.factor / Factored(summand.factor.constant())};
  });
  auto [numerator, factor] = add_parts(std::move(parts));
  return {RationalFunction(std::move(numerator), cleared.denominator), std::move(factor)};
}

RationalFunction Certificate::expand() const {
  const Certificate whole = combined();
  return whole.summands_.empty()
             ? 0
             : whole.summands_[0].numerator * whole.summands_[0].factor.expand();
}

std::string Certificate::to_string() const {
  std::size_t size = 0;
  for (const auto& [coefficient, numerator, factor] : summands_) {
    size += coefficient.numerator().term_count() * numerator.numerator().term_count();
    for (const auto& [p, exponent] : factor.factors()) size += p.term_count() * std::abs(exponent);
  }
  if (size <= 120) return detail::readable(expand());
  std::vector<std::string> texts(summands_.size());
  detail::parallel_for(texts.size(), [&](std::size_t i) {
    detail::ProductText text;
    for (const RationalFunction* f : {&summands_[i].coefficient, &summands_[i].numerator}) {
      text.include(f->numerator(), 1);
      text.include(f->denominator(), -1);
    }
    text.include(summands_[i].factor);
    texts[i] = text.to_string();
  });
  return detail::sum_text(std::move(texts));
}

}  // namespace oremod
