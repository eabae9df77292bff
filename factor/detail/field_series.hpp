#pragma once

#include <oremod/ore/arith/matrix.hpp>

namespace oremod::detail {

/// A Laurent series in 1/n over the field of a root of a polynomial in field_generator(). It knows
/// how far it is known.
class FieldSeries {
 public:
  /// Σ coefficients[i]·n^(−first−i), and an unknown rest.
  FieldSeries(Polynomial field, long first, Vector coefficients);

  /// The first power of 1/n that is not known to be absent, and the first that is not known.
  long valuation() const { return first_; }
  long precision() const { return first_ + std::ssize(coefficients_); }
  bool may_be_zero() const { return coefficients_.empty(); }
  /// Of a power of 1/n; 0 past the precision.
  RationalFunction operator[](long power) const;

  FieldSeries operator+(const FieldSeries& other) const;
  FieldSeries operator-(const FieldSeries& other) const;
  FieldSeries operator*(const FieldSeries& other) const;
  /// Of one that cannot be 0.
  FieldSeries inverse() const;
  /// At n + 1.
  FieldSeries shifted() const;

 private:
  Polynomial field_;
  long first_;
  Vector coefficients_;
};

/// The coefficient of n^(−power) in (n + 1)^(−exponent).
Integer shift_coefficient(long exponent, long power);

}  // namespace oremod::detail
