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
};

/// The terms of the greatest size, with their series up to n^(−depth). None if the sequence is 0
/// from some n on. Throws Unsupported if it holds parameters.
std::vector<AsymptoticTerm> asymptotics(const Sequence& a, long depth = 3);

}  // namespace oremod
