#pragma once

#include <string>
#include <vector>

#include <oremod/ore/arith/shift.hpp>

namespace oremod {

/// A rational function kept as a sum of products, which is far smaller than its expansion.
class Certificate {
 public:
  /// coefficient·numerator·factor. Only `factor` has poles in the summation variable.
  struct Summand {
    RationalFunction coefficient;
    RationalFunction numerator;
    Factored factor;
  };

  /// Zero.
  Certificate() = default;
  Certificate(RationalFunction numerator, Factored factor);

  const std::vector<Summand>& summands() const { return summands_; }

  Certificate& operator+=(Certificate other);
  Certificate times(const Factored& factor) const;
  /// For a coefficient that is free of the summation variable.
  Certificate scaled(const RationalFunction& coefficient) const;
  Certificate shifted(const Shift& sigma, long steps = 1) const;

  /// One summand over the least common denominator of the factors, or none if the sum is 0.
  Certificate combined() const;
  RationalFunction expand() const;
  std::string to_string() const;

 private:
  std::vector<Summand> summands_;
};

}  // namespace oremod
