#pragma once

// Complex numbers of high precision, from Arb. It is loaded when the first is made, so that other
// work does not pay for it; FLINT 3 holds it already.

#include <memory>

#include <oremod/ore/arith/polynomial.hpp>

namespace oremod::detail {

/// The midpoint of a ball of 768 bits. Throws Unsupported if Arb is not installed.
class Complex {
 public:
  Complex(const Rational& value = 0);

  /// All roots of a squarefree polynomial in one symbol.
  static std::vector<Complex> roots(const Polynomial& p, Symbol x);

  Complex operator+(const Complex& other) const;
  Complex operator-(const Complex& other) const;
  Complex operator*(const Complex& other) const;
  Complex operator/(const Complex& other) const;
  Complex exp() const;
  Complex log() const;
  Complex log_gamma() const;

  double real() const;
  /// The logarithm of the absolute value, which is in range where that is not; −∞ for 0.
  double log_abs() const;
  /// Such as "1.25" or "0.5-0.866*I". A part below the other's last digit is left out.
  std::string to_string(long digits) const;

 private:
  Complex unary(void (*operation)(void*, const void*, long)) const;
  Complex binary(void (*operation)(void*, const void*, const void*, long),
                 const Complex& other) const;

  std::shared_ptr<void> ball_;
};

}  // namespace oremod::detail
