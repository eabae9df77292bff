#pragma once

#include <map>
#include <string>

#include <oremod/ore/arith/rational_function.hpp>

namespace oremod {

/// A rational function as a number times powers of irreducible polynomials. Products and
/// quotients need no gcd, and nothing is factored twice.
class Factored {
 public:
  /// Primitive irreducible polynomials that lead positively, with nonzero exponents.
  using Factors = std::map<Polynomial, long>;

  Factored() = default;
  /// Factors the function.
  explicit Factored(const RationalFunction& f);
  /// ±factor^exponent for a factor that is known to be primitive and irreducible.
  static Factored of_irreducible(const Polynomial& factor, long exponent = 1);

  const Rational& constant() const { return constant_; }
  const Factors& factors() const { return factors_; }
  long exponent_of(const Polynomial& factor) const;

  bool is_zero() const { return constant_ == 0; }
  bool is_one() const { return constant_ == 1 && factors_.empty(); }
  bool contains(Symbol x) const;
  /// The degree of the numerator less that of the denominator.
  long degree(Symbol x) const;

  /// The factors of the denominator that contain x, as a polynomial.
  Factored poles(Symbol x) const;
  /// Throws InputError at a pole.
  Factored substitute(Symbol x, const RationalFunction& value) const;
  RationalFunction expand() const;

  Factored& operator*=(const Factored& other);
  Factored& operator/=(const Factored& other) { return *this *= pow(other, -1); }
  friend Factored operator*(Factored a, const Factored& b) { return std::move(a *= b); }
  friend Factored operator/(Factored a, const Factored& b) { return std::move(a /= b); }
  friend Factored pow(const Factored& base, long exponent);
  /// Each factor with the greater of its two exponents, and the constant 1.
  friend Factored lcm(const Factored& a, const Factored& b);
  bool operator==(const Factored& other) const = default;

  std::string to_string() const;

 private:
  void include(const Polynomial& factor, long exponent);

  Rational constant_ = 1;
  Factors factors_;
};

}  // namespace oremod
