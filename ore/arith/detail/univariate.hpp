#pragma once

// Arithmetic in K[x], on rational functions whose denominators are free of x.

#include <oremod/ore/arith/factored.hpp>
#include <oremod/ore/arith/matrix.hpp>

namespace oremod::detail {

/// The coefficients of x⁰, x¹, ….
Vector coefficients_in(const RationalFunction& f, Symbol x);

/// Fraction-free elimination on the coefficients of a Laurent polynomial in x.
class Elimination {
 public:
  /// The denominator of f may hold a power of x.
  Elimination(const RationalFunction& f, Symbol x);

  long low() const { return low_; }
  long high() const { return low_ + std::ssize(entries_) - 1; }
  bool has(long power) const {
    return power >= low() && power <= high() && !entries_[power - low_].is_zero();
  }
  RationalFunction coefficient(long power) const;

  /// Clears one power with a multiple c of x^row_low·Σ row[i]·xⁱ, and adds c·weight·x^label to
  /// the multipliers.
  void clear(long power, const std::vector<Polynomial>& row, long row_low, long label,
             const Polynomial& weight = 1);

  RationalFunction remainder() const;
  RationalFunction multipliers() const;

 private:
  Symbol x_;
  long low_;
  std::vector<Polynomial> entries_;
  std::map<long, Polynomial> multipliers_;
  /// Of the entries and the multipliers.
  Polynomial denominator_;
};

struct PolynomialDivision {
  RationalFunction quotient;
  RationalFunction remainder;
};

PolynomialDivision divide(const RationalFunction& f, const Polynomial& divisor, Symbol x);
RationalFunction remainder(const RationalFunction& f, const Polynomial& divisor, Symbol x);

/// Division by a power of a prime. Long division by the expanded power multiplies long coefficients
/// by long ones, so a prime of degree 1 is made the variable, and its powers are cut off.
class PrimePower {
 public:
  PrimePower(const Polynomial& prime, long order, Symbol x);

  PolynomialDivision divide(const RationalFunction& f) const;
  RationalFunction remainder(const RationalFunction& f) const;
  RationalFunction quotient(const RationalFunction& f) const;

 private:
  /// The numerator of f times lead_ to its degree, with x standing for the prime.
  Polynomial digits(const RationalFunction& f) const;
  /// The part of f that the digits below the order stand for, or the quotient that the others do.
  RationalFunction from_digits(const Polynomial& digits, bool is_quotient,
                               const RationalFunction& f) const;

  long order_;
  Symbol x_;
  /// If the prime is made the variable, it is lead_·x + rest_. Otherwise `lead_` is 0.
  Polynomial lead_;
  Polynomial rest_;
  Polynomial expanded_;
  /// Whether the prime was negated to lead positively, and its power with it.
  bool is_negated_ = false;
};

/// 1/f modulo a polynomial that is coprime to f.
RationalFunction inverse_modulo(const RationalFunction& f, const Polynomial& modulus, Symbol x);

/// f modulo prime^order, where f has no pole at the irreducible `prime`. f is never expanded.
RationalFunction residue(const Factored& f, const Polynomial& prime, long order, Symbol x);

/// That of the numerator less that of the denominator.
inline long degree_in(const RationalFunction& f, Symbol x) {
  return f.numerator().degree(x) - f.denominator().degree(x);
}

}  // namespace oremod::detail
