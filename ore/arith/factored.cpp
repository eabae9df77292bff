#include <oremod/ore/arith/factored.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/error.hpp>

namespace oremod {
namespace {

/// Multiplies in a balanced tree, which suits fast multiplication.
Polynomial product(std::vector<Polynomial> factors) {
  if (factors.empty()) return 1;
  for (std::size_t step = 1; step < factors.size(); step *= 2) {
    for (std::size_t i = 0; i + step < factors.size(); i += 2 * step) {
      if (factors[i].term_count() > 16) detail::check_product_size(factors[i], factors[i + step]);
      factors[i] *= factors[i + step];
    }
  }
  return std::move(factors.front());
}

}  // namespace

Factored::Factored(const RationalFunction& f) {
  const auto [top, above] = detail::irreducible_factors(f.numerator());
  const auto [bottom, below] = detail::irreducible_factors(f.denominator());
  constant_ = detail::fraction(top, bottom);
  for (const auto& [factor, exponent] : above) include(factor, exponent);
  for (const auto& [factor, exponent] : below) include(factor, -exponent);
}

Factored Factored::of_irreducible(const Polynomial& factor, long exponent) {
  Factored result;
  const bool flip = factor.leading_integer() < 0;
  if (flip && exponent % 2 != 0) result.constant_ = -1;
  result.include(flip ? -factor : factor, exponent);
  return result;
}

void Factored::include(const Polynomial& factor, long exponent) {
  if (exponent == 0) return;
  const auto entry = factors_.try_emplace(factor, 0).first;
  entry->second += exponent;
  if (entry->second == 0) factors_.erase(entry);
}

long Factored::exponent_of(const Polynomial& factor) const {
  const auto entry = factors_.find(factor);
  return entry == factors_.end() ? 0 : entry->second;
}

bool Factored::contains(Symbol x) const {
  return std::ranges::any_of(factors_, [&](const auto& entry) { return entry.first.contains(x); });
}

long Factored::degree(Symbol x) const {
  long result = 0;
  for (const auto& [factor, exponent] : factors_) result += exponent * factor.degree(x);
  return result;
}

Factored Factored::poles(Symbol x) const {
  Factored result;
  for (const auto& [factor, exponent] : factors_) {
    if (exponent < 0 && factor.contains(x))
      result.factors_.emplace_hint(result.factors_.end(), factor, -exponent);
  }
  return result;
}

Factored Factored::substitute(Symbol x, const RationalFunction& value) const {
  Factored result(constant_);
  for (const auto& [factor, exponent] : factors_) {
    result *= factor.contains(x)
                  ? pow(Factored(RationalFunction(factor).substitute(x, value)), exponent)
                  : of_irreducible(factor, exponent);
  }
  return result;
}

RationalFunction Factored::expand() const {
  std::vector<Polynomial> above{constant_.get_num()};
  std::vector<Polynomial> below{constant_.get_den()};
  for (const auto& [factor, exponent] : factors_) {
    if (std::abs(exponent) > 8) detail::check_power_size(factor, exponent);
    (exponent > 0 ? above : below).push_back(pow(factor, std::abs(exponent)));
  }
  return detail::Coprime::fraction(product(std::move(above)), product(std::move(below)));
}

Factored& Factored::operator*=(const Factored& other) {
  if (this == &other) return *this = pow(other, 2);
  constant_ *= other.constant_;
  if (is_zero()) {
    factors_.clear();
    return *this;
  }
  for (const auto& [factor, exponent] : other.factors_) include(factor, exponent);
  return *this;
}

Factored pow(const Factored& base, long exponent) {
  if (base.is_zero() && exponent < 0)
    throw InputError("a rational function is divided by 0, or taken at one of its poles");
  if (exponent == 0) return {};
  Factored result = base;
  for (auto& entry : result.factors_) {
    entry.second = detail::enforce(detail::degree_limit, Integer(entry.second) * exponent);
  }
  if (exponent < 0) result.constant_ = 1 / result.constant_;
  if (std::abs(exponent) > 1 && result.constant_ != 1) {
    for (Integer* part : {&result.constant_.get_num(), &result.constant_.get_den()}) {
      detail::check_power_size(*part, exponent);
      mpz_pow_ui(part->get_mpz_t(), part->get_mpz_t(), std::abs(exponent));
    }
  }
  return result;
}

Factored lcm(const Factored& a, const Factored& b) {
  Factored result;
  for (const auto& [factor, exponent] : a.factors_)
    result.include(factor, std::max(exponent, b.exponent_of(factor)));
  for (const auto& [factor, exponent] : b.factors_) {
    if (exponent > 0 && !a.factors_.contains(factor)) result.include(factor, exponent);
  }
  return result;
}

std::string Factored::to_string() const {
  detail::ProductText text;
  text.include(*this);
  return text.to_string();
}

}  // namespace oremod
