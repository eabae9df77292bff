#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <oremod/ore/arith/polynomial.hpp>

namespace oremod {

namespace detail {
struct Coprime;
}

/// An element of ℚ(symbols), in lowest terms, with a denominator that leads positively.
class RationalFunction {
 public:
  RationalFunction() = default;
  RationalFunction(long value) : numerator_(value) {}
  RationalFunction(const Integer& value) : numerator_(value) {}
  RationalFunction(const Rational& value)
      : numerator_(value.get_num()), denominator_(value.get_den()) {}
  RationalFunction(Symbol symbol) : numerator_(symbol) {}
  RationalFunction(Polynomial value) : numerator_(std::move(value)) {}
  RationalFunction(Polynomial numerator, Polynomial denominator);

  /// Reads text such as "(n+1)/(2*n-a)". A power such as q^n becomes one symbol.
  static RationalFunction parse(std::string_view text);

  const Polynomial& numerator() const { return numerator_; }
  const Polynomial& denominator() const { return denominator_; }

  bool is_zero() const { return numerator_.is_zero(); }
  bool is_one() const { return numerator_.is_one() && denominator_.is_one(); }
  std::optional<Rational> as_rational() const;
  std::optional<Integer> as_integer() const;
  bool contains(Symbol x) const { return numerator_.contains(x) || denominator_.contains(x); }
  std::vector<Symbol> symbols() const;

  RationalFunction inverse() const;
  RationalFunction derivative(Symbol x) const;
  /// x → x + offset.
  RationalFunction translate(Symbol x, const Integer& offset) const;
  /// Throws InputError at a pole.
  RationalFunction substitute(Symbol x, const RationalFunction& value) const;

  RationalFunction operator-() const;
  RationalFunction& operator+=(const RationalFunction& other);
  RationalFunction& operator-=(const RationalFunction& other) { return *this += -other; }
  RationalFunction& operator*=(const RationalFunction& other);
  RationalFunction& operator/=(const RationalFunction& other) { return *this *= other.inverse(); }

  bool operator==(const RationalFunction& other) const = default;

  std::string to_string() const;

 private:
  friend struct detail::Coprime;
  static RationalFunction coprime(Polynomial numerator, Polynomial denominator);

  Polynomial numerator_;
  Polynomial denominator_ = 1;
};

RationalFunction operator+(RationalFunction a, const RationalFunction& b);
RationalFunction operator-(RationalFunction a, const RationalFunction& b);
RationalFunction operator*(RationalFunction a, const RationalFunction& b);
RationalFunction operator/(RationalFunction a, const RationalFunction& b);
RationalFunction pow(const RationalFunction& base, long exponent);

namespace detail {

/// Skips the gcd where the parts are known to be coprime.
struct Coprime {
  static RationalFunction fraction(Polynomial numerator, Polynomial denominator) {
    return RationalFunction::coprime(std::move(numerator), std::move(denominator));
  }
};

}  // namespace detail
}  // namespace oremod
