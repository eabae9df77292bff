#include <oremod/factor/detail/field_series.hpp>

#include <algorithm>

#include <oremod/factor/detail/formal_solutions.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {

FieldSeries::FieldSeries(Polynomial field, long first, Vector coefficients)
    : field_(std::move(field)), first_(first), coefficients_(std::move(coefficients)) {
  for (RationalFunction& c : coefficients_) c = remainder(c, field_, field_generator());
  const auto leading = std::ranges::find_if_not(coefficients_, &RationalFunction::is_zero);
  first_ += leading - coefficients_.begin();
  coefficients_.erase(coefficients_.begin(), leading);
}

RationalFunction FieldSeries::operator[](long power) const {
  return power >= first_ && power < precision() ? coefficients_[power - first_]
                                                : RationalFunction();
}

FieldSeries FieldSeries::operator+(const FieldSeries& other) const {
  const long first = std::min(first_, other.first_);
  Vector sum;
  for (long i = first; i < std::min(precision(), other.precision()); ++i)
    sum.push_back((*this)[i] + other[i]);
  return {field_, first, std::move(sum)};
}

FieldSeries FieldSeries::operator-(const FieldSeries& other) const {
  return *this + FieldSeries(field_, other.first_, scaled(-1, other.coefficients_));
}

FieldSeries FieldSeries::operator*(const FieldSeries& other) const {
  checkpoint();
  const ClearedVector a = clear_denominators(coefficients_);
  const ClearedVector b = clear_denominators(other.coefficients_);
  Vector product;
  for (std::size_t i = 0; i < std::min(a.numerators.size(), b.numerators.size()); ++i) {
    Polynomial total;
    for (std::size_t j = 0; j <= i; ++j) total += a.numerators[j] * b.numerators[i - j];
    product.emplace_back(std::move(total), a.denominator * b.denominator);
  }
  return {field_, first_ + other.first_, std::move(product)};
}

FieldSeries FieldSeries::inverse() const {
  Vector result{inverse_modulo(coefficients_.front(), field_, field_generator())};
  for (std::size_t i = 1; i < coefficients_.size(); ++i) {
    RationalFunction total;
    for (std::size_t j = 1; j <= i; ++j) total -= coefficients_[j] * result[i - j];
    result.push_back(remainder(remainder(total, field_, field_generator()) * result[0], field_,
                               field_generator()));
  }
  return {field_, -first_, std::move(result)};
}

FieldSeries FieldSeries::shifted() const {
  Vector result(coefficients_.size());
  for (long i = 0; i < std::ssize(result); ++i) {
    for (long j = 0; j <= i; ++j)
      result[i] += coefficients_[j] * shift_coefficient(first_ + j, first_ + i);
  }
  return {field_, first_, std::move(result)};
}

Integer shift_coefficient(long exponent, long power) {
  Integer result;
  mpz_bin_ui(result.get_mpz_t(), Integer(-exponent).get_mpz_t(), power - exponent);
  return result;
}

}  // namespace oremod::detail
