#pragma once

#include <oremod/sequences/sequence.hpp>

namespace oremod {

/// C·n!^κ·ρⁿ·exp(stretch)·n^α·log(n)^λ·(1 + …). Decimal numbers may be complex, as "0.5-0.866*I".
struct AsymptoticTerm {
  /// C, with the digits on which two fits at different n agree. Its error is estimated, not
  /// bounded.
  std::string constant;
  Rational factorial_power;
  long log_power;
  /// ρ and α, as decimals.
  std::string base;
  std::string exponent;

  /// The exact forms are expressions. They may hold `r`, the root of `field` that is near `root`;
  /// otherwise those two are empty.
  std::string exact_base;
  std::string exact_exponent;
  /// In powers of n below 1, such as "2*n^(1/2)"; "0" if there is none.
  std::string stretch;
  /// log(n)^λ and the terms that follow it, without C.
  std::string series;
  std::string field;
  std::string root;
  /// The series, with a decimal for each coefficient that holds `r`. Those can cancel much, so
  /// `root` has as many more digits.
  std::string decimal_series = {};
};

/// All that a sequence holds down to n^(−depth) times its greatest terms.
struct AsymptoticExpansion {
  /// Those of the greatest size. None if the sequence is 0 from some n on.
  std::vector<AsymptoticTerm> leading;
  /// The smaller solutions within the depth, such as Euler's constant beside log(n).
  std::vector<AsymptoticTerm> lower;
  /// The solutions that would be within the depth, or above it, but whose constants are only
  /// numerically 0. Each has an estimated bound as its constant.
  std::vector<AsymptoticTerm> numerically_zero;
};

/// Throws Unsupported if the sequence holds parameters.
AsymptoticExpansion asymptotic_expansion(const Sequence& a, long depth = 3);

/// The leading terms of that alone.
std::vector<AsymptoticTerm> asymptotics(const Sequence& a, long depth = 3);

}  // namespace oremod
