#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <oremod/ore/ore_ring.hpp>

namespace oremod {

/// An element of 𝔽ₚ(x), in lowest terms, with a monic denominator.
class ModularFunction {
 public:
  /// Reduces a function of x alone modulo a prime below 2⁶³.
  ModularFunction(const RationalFunction& f, Symbol x, std::uint64_t prime);

  bool is_zero() const { return numerator_.empty(); }
  /// x → scale·x + offset, for a scale that is not 0 modulo the prime.
  ModularFunction substitute(long scale, long offset) const;
  ModularFunction derivative() const;

  ModularFunction operator-() const;
  ModularFunction operator+(const ModularFunction& other) const;
  ModularFunction operator-(const ModularFunction& other) const { return *this + -other; }
  ModularFunction operator*(const ModularFunction& other) const;
  ModularFunction operator/(const ModularFunction& other) const;
  bool operator==(const ModularFunction& other) const = default;

  std::string to_string() const;

 private:
  using Coefficients = std::vector<std::uint64_t>;
  ModularFunction with(const Coefficients& numerator, const Coefficients& denominator) const;
  void require_same_field(const ModularFunction& other) const;

  Symbol x_;
  std::uint64_t prime_;
  Coefficients numerator_;
  Coefficients denominator_;
};

/// 𝔽ₚ(x)[S] with S·x = (x+1)·S.
OreRing<ModularFunction> modular_shift_ring(Symbol x, std::uint64_t prime);
/// 𝔽ₚ(x)[S] with S·x = q·x·S.
OreRing<ModularFunction> modular_q_shift_ring(Symbol x, long q, std::uint64_t prime);
/// 𝔽ₚ(x)[D] with D·x = x·D + 1.
OreRing<ModularFunction> modular_differential_ring(Symbol x, std::uint64_t prime);

}  // namespace oremod
