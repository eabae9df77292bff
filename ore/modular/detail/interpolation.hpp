#pragma once

// Newton interpolation across lanes. It is quadratic, but its steps are a subtraction and a
// product by a constant on eight primes at once. NodeTree takes over for long polynomials.

#include <span>

#include <oremod/ore/modular/detail/lane_field.hpp>

namespace oremod::detail {

/// The nodes x₀, x₀+h, …, or x₀, q·x₀, ….
class Nodes {
 public:
  Nodes(const LaneField& field, const Lanes& first, const Step& step, std::size_t count);

  /// From values at the first nodes to coefficients in the Newton basis.
  void to_newton(std::span<Lanes> values) const;
  /// From the Newton basis to powers of x.
  void to_powers(std::span<Lanes> coefficients) const;

  /// The same on rows whose lengths never grow, column by column. For a step of 1.
  void to_newton(const std::vector<std::span<Lanes>>& rows) const;
  void to_powers(const std::vector<std::span<Lanes>>& rows) const;

 private:
  /// For coefficients in the Newton basis on the nodes from `first` on.
  void to_powers(std::span<Lanes> coefficients, std::size_t first) const;

  const LaneField& field_;
  LaneVector nodes_;
  /// qʲ; empty without a ratio.
  LaneVector ratios_;
  /// 1/∏ (xⱼ − xᵢ) over i < j.
  LaneVector weights_;
  /// For each whole block of nodes, ∏ (x − xᵢ) from its highest power down; empty if they are few.
  std::vector<LaneVector> blocks_;
};

}  // namespace oremod::detail
