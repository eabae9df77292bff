#include <oremod/ore/arith/detail/univariate.hpp>

#include <bit>

#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/error.hpp>
#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {
namespace {

RationalFunction laurent(const std::vector<Polynomial>& coefficients, long low,
                         const Polynomial& denominator, Symbol x) {
  return RationalFunction(Polynomial::from_coefficients(coefficients, x), denominator) *
         pow(RationalFunction(x), low);
}

Elimination long_division(const RationalFunction& f, const Polynomial& divisor, Symbol x) {
  const std::vector<Polynomial> row = divisor.coefficients(x);
  const long degree = std::ssize(row) - 1;
  Elimination work(f, x);
  for (long power = work.high(); power >= degree; --power)
    work.clear(power, row, power - degree, power - degree);
  return work;
}

/// Newton's iteration doubles the order at each step.
RationalFunction inverse_modulo_power(const RationalFunction& f, const Polynomial& prime,
                                      long order, Symbol x) {
  if (order == 1 || !f.contains(x)) return inverse_modulo(f, prime, x);
  const RationalFunction half = inverse_modulo_power(f, prime, (order + 1) / 2, x);
  const Polynomial modulus = pow(prime, order);
  return remainder(half * (2 - remainder(half * remainder(f, modulus, x), modulus, x)), modulus, x);
}

}  // namespace

Vector coefficients_in(const RationalFunction& f, Symbol x) {
  Vector result;
  for (Polynomial& c : f.numerator().coefficients(x))
    result.emplace_back(std::move(c), f.denominator());
  return result;
}

Elimination::Elimination(const RationalFunction& f, Symbol x)
    : x_(x),
      low_(-f.denominator().degree(x)),
      entries_(f.numerator().coefficients(x)),
      denominator_(f.denominator().coefficients(x).back()) {}

RationalFunction Elimination::coefficient(long power) const {
  return has(power) ? RationalFunction(entries_[power - low_], denominator_) : RationalFunction();
}

void Elimination::clear(long power, const std::vector<Polynomial>& row, long row_low, long label,
                        const Polynomial& weight) {
  if (!has(power)) return;
  checkpoint();
  if (row_low < low_)
    entries_.insert(entries_.begin(), std::exchange(low_, row_low) - row_low, Polynomial());
  entries_.resize(std::max(entries_.size(), row_low - low_ + row.size()));
  Polynomial multiple = std::exchange(entries_[power - low_], {});
  Polynomial scale = row.at(power - row_low);
  cancel(multiple, scale);
  if (scale.leading_integer() < 0) {
    scale = -scale;
    multiple = -multiple;
  }
  if (!scale.is_one()) {
    for (Polynomial& entry : entries_) entry *= scale;
    for (auto& entry : multipliers_) entry.second *= scale;
    denominator_ *= scale;
  }
  for (long i = 0; i < std::ssize(row); ++i) {
    if (row_low + i != power && !row[i].is_zero())
      entries_[row_low - low_ + i] -= multiple * row[i];
  }
  multiple *= weight;
  multipliers_[label] += multiple;
}

RationalFunction Elimination::remainder() const {
  return laurent(entries_, low_, denominator_, x_);
}

RationalFunction Elimination::multipliers() const {
  if (multipliers_.empty()) return {};
  const long least = multipliers_.begin()->first;
  std::vector<Polynomial> dense(multipliers_.rbegin()->first - least + 1);
  for (const auto& [label, multiplier] : multipliers_) dense[label - least] = multiplier;
  return laurent(dense, least, denominator_, x_);
}

PolynomialDivision divide(const RationalFunction& f, const Polynomial& divisor, Symbol x) {
  if (f.numerator().degree(x) < divisor.degree(x)) return {0, f};
  if (!divisor.contains(x)) return {f / divisor, 0};
  const Elimination work = long_division(f, divisor, x);
  return {work.multipliers(), work.remainder()};
}

RationalFunction remainder(const RationalFunction& f, const Polynomial& divisor, Symbol x) {
  return f.numerator().degree(x) < divisor.degree(x) ? f : long_division(f, divisor, x).remainder();
}

// Euclid's algorithm, with r ≡ s·f throughout.
RationalFunction inverse_modulo(const RationalFunction& f, const Polynomial& modulus, Symbol x) {
  std::pair<RationalFunction, RationalFunction> last{modulus, 0};
  std::pair<RationalFunction, RationalFunction> next{remainder(f, modulus, x), 1};
  while (next.first.contains(x)) {
    const PolynomialDivision step = divide(last.first, next.first.numerator(), x);
    RationalFunction cofactor =
        last.second - step.quotient * next.first.denominator() * next.second;
    last = std::exchange(next, {step.remainder, std::move(cofactor)});
  }
  return next.second / next.first;
}

RationalFunction residue(const Factored& f, const Polynomial& prime, long order, Symbol x) {
  const Polynomial modulus = pow(prime, order);
  Factored scalar(f.constant());
  RationalFunction above = 1;
  RationalFunction below = 1;
  for (const auto& [factor, exponent] : f.factors()) {
    if (!factor.contains(x)) {
      scalar *= Factored::of_irreducible(factor, exponent);
      continue;
    }
    const RationalFunction base = remainder(factor, modulus, x);
    const auto times = static_cast<unsigned long>(std::abs(exponent));
    RationalFunction power = 1;
    for (unsigned long bit = std::bit_floor(times); bit > 0; bit >>= 1U) {
      power = remainder((times & bit) != 0 ? pow(power, 2) * base : pow(power, 2), modulus, x);
    }
    RationalFunction& side = exponent > 0 ? above : below;
    side = remainder(side * power, modulus, x);
  }
  return remainder(above * inverse_modulo_power(below, prime, order, x), modulus, x) *
         scalar.expand();
}

}  // namespace oremod::detail
