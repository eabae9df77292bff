#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <oremod/ore/arith/number.hpp>
#include <oremod/ore/arith/symbol.hpp>

namespace oremod {

namespace detail {
struct Context;
struct Flint;
}  // namespace detail

/// A polynomial over ℤ in any symbols. Polynomials in different symbols combine freely.
class Polynomial {
 public:
  Polynomial();
  Polynomial(long value);
  Polynomial(const Integer& value);
  Polynomial(Symbol symbol);
  Polynomial(const Polynomial& other);
  Polynomial(Polynomial&& other) noexcept;
  Polynomial& operator=(const Polynomial& other);
  Polynomial& operator=(Polynomial&& other) noexcept;
  ~Polynomial();

  /// Σ coefficients[i]·xⁱ, for coefficients that are free of x.
  static Polynomial from_coefficients(const std::vector<Polynomial>& coefficients, Symbol x);

  bool is_zero() const;
  bool is_one() const;
  bool is_constant() const;
  std::size_t term_count() const;
  /// The coefficient of the first term in lexicographic order; the value of a constant.
  Integer leading_integer() const;
  /// The greatest common divisor of the coefficients, never negative.
  Integer content() const;
  /// The bit length of the largest coefficient.
  long height() const;

  /// The symbols that occur, in order.
  std::vector<Symbol> symbols() const;
  bool contains(Symbol x) const { return degree(x) > 0; }
  /// −1 for the zero polynomial.
  long degree(Symbol x) const;
  long total_degree() const;
  /// The least power of x that occurs; 0 for the zero polynomial.
  long valuation(Symbol x) const;
  Polynomial coefficient(Symbol x, long power) const;
  Polynomial leading_coefficient(Symbol x) const { return coefficient(x, degree(x)); }
  /// The coefficients of x⁰, x¹, …, up to the degree.
  std::vector<Polynomial> coefficients(Symbol x) const;

  Polynomial derivative(Symbol x) const;
  /// x → x + offset.
  Polynomial translate(Symbol x, const Integer& offset) const;

  Polynomial operator-() const;
  Polynomial& operator+=(const Polynomial& other);
  Polynomial& operator-=(const Polynomial& other);
  Polynomial& operator*=(const Polynomial& other);

  /// Expanded, in the syntax that the library reads.
  std::string to_string() const;

 private:
  friend struct detail::Flint;
  explicit Polynomial(const detail::Context* context);

  const detail::Context* context_;
  /// Holds FLINT's struct, so that FLINT's macros stay out of users' code.
  alignas(void*) std::array<std::byte, 5 * sizeof(void*)> storage_{};
};

Polynomial operator+(const Polynomial& a, const Polynomial& b);
Polynomial operator-(const Polynomial& a, const Polynomial& b);
Polynomial operator*(const Polynomial& a, const Polynomial& b);
/// Exact division; throws InputError if there is a remainder.
Polynomial operator/(const Polynomial& a, const Polynomial& b);
bool operator==(const Polynomial& a, const Polynomial& b);
/// A total order for use as a key. It has no mathematical meaning.
std::strong_ordering operator<=>(const Polynomial& a, const Polynomial& b);

/// a/b, or nothing if b does not divide a.
std::optional<Polynomial> exact_quotient(const Polynomial& a, const Polynomial& b);
Polynomial pow(const Polynomial& base, long exponent);
/// With a positive leading integer.
Polynomial gcd(const Polynomial& a, const Polynomial& b);
Polynomial lcm(const Polynomial& a, const Polynomial& b);

}  // namespace oremod
