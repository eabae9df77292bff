#pragma once

#include <gmpxx.h>

namespace oremod {

using Integer = mpz_class;
using Rational = mpq_class;

namespace detail {

inline Rational fraction(const Integer& numerator, const Integer& denominator) {
  Rational result(numerator, denominator);
  result.canonicalize();
  return result;
}

inline Integer round_down(const Rational& x) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), x.get_num_mpz_t(), x.get_den_mpz_t());
  return result;
}

inline Integer round_up(const Rational& x) {
  return -round_down(-x);
}

inline long bit_length(const Integer& x) {
  return static_cast<long>(mpz_sizeinbase(x.get_mpz_t(), 2));
}

}  // namespace detail
}  // namespace oremod
