#include <oremod/ore/arith/detail/univariate.hpp>

#include <bit>

#include <oremod/ore/arith/detail/flint.hpp>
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
  const PrimePower modulus(prime, order, x);
  return modulus.remainder(half * (2 - modulus.remainder(half * modulus.remainder(f))));
}

/// The remainder of p by a power of x, which p must hold, or the quotient.
Polynomial cut_at(const Polynomial& p, Symbol x, ulong power, bool is_quotient) {
  const long index = Flint::context(p)->index(x);
  Polynomial result = Flint::zero(Flint::context(p));
  visit_terms(p, [&](const fmpz* coefficient, std::vector<ulong>& exponents) {
    if ((exponents[index] >= power) != is_quotient) return;
    exponents[index] -= is_quotient ? power : 0;
    push_term(result, coefficient, exponents);
  });
  return result;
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

PrimePower::PrimePower(const Polynomial& prime, long order, Symbol x) : order_(order), x_(x) {
  constexpr long least_cut_order = 12;
  if (order < least_cut_order || prime.degree(x) != 1 || prime.term_count() > 5) {
    expanded_ = pow(prime, order);
    return;
  }
  lead_ = prime.coefficient(x, 1);
  rest_ = prime.coefficient(x, 0);
  if (lead_.leading_integer() > 0) return;
  lead_ = -lead_;
  rest_ = -rest_;
  is_negated_ = order % 2 != 0;
}

Polynomial PrimePower::digits(const RationalFunction& f) const {
  if (lead_.is_one()) return translated(f.numerator(), x_, -rest_);
  std::vector<Polynomial> scaled = f.numerator().coefficients(x_);
  Polynomial power = 1;
  for (std::size_t i = scaled.size(); i-- > 0; power *= lead_) scaled[i] *= power;
  return translated(Polynomial::from_coefficients(scaled, x_), x_, -rest_);
}

RationalFunction PrimePower::from_digits(const Polynomial& digits, bool is_quotient,
                                         const RationalFunction& f) const {
  Polynomial top = translated(cut_at(digits, x_, order_, is_quotient), x_, rest_);
  if (is_quotient && is_negated_) top = -top;
  if (lead_.is_one()) return {std::move(top), f.denominator()};
  std::vector<Polynomial> scaled = top.coefficients(x_);
  Polynomial power = 1;
  for (std::size_t i = 1; i < scaled.size(); ++i) scaled[i] *= power *= lead_;
  return {Polynomial::from_coefficients(scaled, x_),
          f.denominator() * pow(lead_, f.numerator().degree(x_))};
}

PolynomialDivision PrimePower::divide(const RationalFunction& f) const {
  if (lead_.is_zero()) return detail::divide(f, expanded_, x_);
  if (f.numerator().degree(x_) < order_) return {0, f};
  const Polynomial all = digits(f);
  return {from_digits(all, true, f), from_digits(all, false, f)};
}

RationalFunction PrimePower::remainder(const RationalFunction& f) const {
  if (lead_.is_zero()) return detail::remainder(f, expanded_, x_);
  return f.numerator().degree(x_) < order_ ? f : from_digits(digits(f), false, f);
}

RationalFunction PrimePower::quotient(const RationalFunction& f) const {
  if (f.numerator().degree(x_) < (lead_.is_zero() ? expanded_.degree(x_) : order_)) return {};
  if (lead_.is_zero()) return long_division(f, expanded_, x_).multipliers();
  return from_digits(digits(f), true, f);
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
  const PrimePower modulus(prime, order, x);
  Factored scalar(f.constant());
  RationalFunction above = 1;
  RationalFunction below = 1;
  for (const auto& [factor, exponent] : f.factors()) {
    if (!factor.contains(x)) {
      scalar *= Factored::of_irreducible(factor, exponent);
      continue;
    }
    const RationalFunction base = modulus.remainder(factor);
    const auto times = static_cast<unsigned long>(std::abs(exponent));
    RationalFunction power = 1;
    for (unsigned long bit = std::bit_floor(times); bit > 0; bit >>= 1U) {
      power = modulus.remainder((times & bit) != 0 ? pow(power, 2) * base : pow(power, 2));
    }
    RationalFunction& side = exponent > 0 ? above : below;
    side = modulus.remainder(side * power);
  }
  return modulus.remainder(above * inverse_modulo_power(below, prime, order, x)) * scalar.expand();
}

}  // namespace oremod::detail
