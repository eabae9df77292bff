#pragma once

// Scalars, polynomials and matrices modulo a word-size prime.

#include <bit>
#include <cstdint>
#include <map>
#include <optional>
#include <random>
#include <vector>

#include <oremod/ore/arith/shift.hpp>
#include <oremod/ore/modular/black_box.hpp>

namespace oremod::detail {

/// FLINT's ulong, which on some systems is another type than std::uint64_t.
using Word = mp_limb_t;
static_assert(sizeof(Word) == sizeof(std::uint64_t));
using Words = std::vector<Word>;

using oremod::Unlucky;

class PrimeField {
 public:
  explicit PrimeField(Word prime);

  Word prime() const { return prime_; }
  Word add(Word a, Word b) const { return a + b >= prime_ ? a + b - prime_ : a + b; }
  Word subtract(Word a, Word b) const { return a >= b ? a - b : a + prime_ - b; }
  Word negate(Word a) const { return subtract(0, a); }
  /// Möller and Granlund's "Improved division by invariant integers" (2011). It is inline since
  /// FLINT's is a call, which doubles the time of the loops that guess.
  Word multiply(Word a, Word b) const {
    const int shift = std::countl_zero(prime_);
    const Word divisor = prime_ << shift;
    const __uint128_t product = static_cast<__uint128_t>(a) * b;
    if (product >> 64U >= prime_) return static_cast<Word>(product % prime_);
    const __uint128_t shifted = product << shift;
    const __uint128_t estimate = (shifted >> 64U) * reciprocal_ + shifted;
    Word rest = static_cast<Word>(shifted) - (static_cast<Word>(estimate >> 64U) + 1) * divisor;
    rest += rest > static_cast<Word>(estimate) ? divisor : 0;
    return (rest >= divisor ? rest - divisor : rest) >> shift;
  }
  /// Throws Unlucky for 0.
  Word inverse(Word a) const;
  Word divide(Word a, Word b) const { return multiply(a, inverse(b)); }
  Word power(Word a, long exponent) const;
  Word reduce(const Integer& a) const { return mpz_fdiv_ui(a.get_mpz_t(), prime_); }
  Word reduce(long a) const { return a < 0 ? negate(-static_cast<Word>(a) % prime_) : a % prime_; }

  Word dot(const Word* a, const Word* b, std::size_t count) const;
  /// v[i] += scalar·w[i] for i from `from` to the end of w.
  void add_multiple(Words& v, Word scalar, const Words& w, std::size_t from = 0) const;

  // Polynomials are their coefficients from the constant up, with no trailing zero.
  static void trim(Words& f);
  Word evaluate(const Words& f, Word x) const;
  Words add(Words f, const Words& g) const;
  Words scale(Words f, Word c) const;
  Words multiply(const Words& f, const Words& g) const;
  /// The quotient and the remainder.
  std::pair<Words, Words> divide(const Words& f, const Words& g) const;
  /// Monic.
  Words gcd(const Words& f, const Words& g) const;
  Words translate(const Words& f, Word offset) const;
  Words interpolate(const Words& xs, const Words& ys) const;
  /// The roots in the field, each once.
  Words roots(const Words& f) const;
  /// The degrees of the irreducible factors, with repetition.
  std::vector<long> factor_degrees(const Words& f) const;
  /// Of a square matrix.
  Words characteristic_polynomial(const std::vector<Words>& rows) const;

 private:
  Word prime_;
  Word reciprocal_;
};

/// Finds the first linear relation in a sequence of vectors.
class ModularEchelon {
 public:
  explicit ModularEchelon(const PrimeField& field) : field_(field) {}

  /// If v depends on the vectors kept so far, the c with Σ cᵢ·vᵢ + v = 0, then 1. Else keeps v.
  std::optional<Words> insert(Words v);
  /// The kept vectors have nonzero leading minors on these rows.
  const std::vector<std::size_t>& pivots() const { return pivots_; }

 private:
  PrimeField field_;
  std::vector<Words> rows_;
  std::vector<std::size_t> pivots_;
};

/// A reduced echelon basis of the span of independent vectors of one length. Each is trimmed, the
/// shortest is first, and its last entry is its pivot.
std::vector<Words> reduced_echelon(std::vector<Words> vectors, const PrimeField& field);

/// The fraction with this residue, from 0 to the modulus, whose numerator and denominator are
/// within the bounds, by Wang's rational reconstruction (1981).
std::optional<Rational> small_fraction(const Integer& residue, const Integer& modulus,
                                       const Integer& most_above, const Integer& most_below);

bool is_prime(Word n);
Word previous_prime(Word n);

/// Seeded by the system, once a thread, so that no input is unlucky every time.
std::mt19937_64& random_source();

/// A prime, and a value modulo it for each symbol, drawn when first needed.
class RandomPoint {
 public:
  /// With a fresh random prime of 62 bits.
  RandomPoint();
  explicit RandomPoint(const PrimeField& field) : field_(field) {}

  const PrimeField& field() const { return field_; }
  Word operator[](Symbol x);
  void set(Symbol x, Word value) { values_.insert_or_assign(x, value); }

  /// p as a polynomial in x, with the other symbols at their values.
  Words restrict(const Polynomial& p, Symbol x);
  Word value(const Polynomial& p);
  /// Throws Unlucky at a pole.
  Word value(const RationalFunction& f) {
    return field_.divide(value(f.numerator()), value(f.denominator()));
  }
  /// σ⁰(f), …, σ^(count−1)(f) at the point.
  Words shifted_values(const RationalFunction& f, const Shift& sigma, std::size_t count);

 private:
  PrimeField field_;
  std::map<Symbol, Word> values_;
};

/// What f returns, or an empty value if it throws Unlucky.
template <class F>
auto unless_unlucky(F f) -> decltype(f()) {
  try {
    return f();
  } catch (const Unlucky&) {
    return {};
  }
}

/// Repeats f while it throws Unlucky. Several failures in a row are no accident.
template <class F>
auto with_retries(F f) {
  for (int attempt = 0; attempt < 4; ++attempt) {
    try {
      return f();
    } catch (const Unlucky&) {
      continue;
    }
  }
  throw CheckFailed("a modular computation failed its check at every prime tried");
}

}  // namespace oremod::detail
