#pragma once

#include <oremod/ore/arith/factored.hpp>
#include <oremod/ore/arith/shift.hpp>

namespace oremod::detail {

/// Factors many polynomials that share their primes, as the denominators of one computation do. It
/// tries the primes that it has met before it calls FLINT.
class Factorer {
 public:
  const Factored& operator()(const Polynomial& p);
  Factored operator()(const RationalFunction& f) {
    return (*this)(f.numerator()) / (*this)(f.denominator());
  }
  /// Brings p·factor to lowest terms, and leaves the primes above the line as they are.
  void cancel(Polynomial& p, Factored& factor);

 private:
  /// A prime can only divide p if its value at one fixed point divides p's.
  Integer sample(const Polynomial& p);

  std::map<Polynomial, Factored> known_;
  std::map<Polynomial, Integer> primes_;
  std::map<Symbol, Integer> point_;
};

}  // namespace oremod::detail
