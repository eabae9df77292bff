// Interpolation and evaluation at many equidistant points, in time n·log² n. Evaluation is the
// transpose of Lagrange's sum (Bostan, Lecerf and Schost, "Tellegen's principle into practice",
// 2003).
#pragma once

#include <oremod/ore/modular/detail/fourier.hpp>

namespace oremod::detail {

/// The products of x − xᵢ over ever shorter ranges of the nodes x₀, x₀+h, ….
class NodeTree {
 public:
  /// Whether the tree beats quadratic methods for so many coefficients and points, and the primes
  /// allow it.
  static bool pays(std::size_t length, std::size_t count);

  NodeTree(const LaneField& field, const Lanes& first, const Lanes& step, std::size_t count);

  /// From the values at all nodes to coefficients.
  void interpolate(const std::vector<std::span<Lanes>>& polynomials) const;
  /// The values at all nodes, for polynomials with at most as many coefficients.
  std::vector<LaneVector> evaluate(const std::vector<std::span<const Lanes>>& polynomials) const;

 private:
  /// With M for the product over its nodes, it maps y to Σ yᵢ·M/(x − xᵢ), as `size` values.
  struct Range {
    std::size_t first = 0;
    std::size_t count = 0;
    std::size_t size = 0;
    std::vector<Range> halves = {};
    /// The values of the second half's product, and then of the first's.
    LaneVector cofactors = {};
    /// Without halves: row e has the coefficient of xᵉ in each M/(x − xᵢ).
    LaneVector quotients = {};
  };

  /// Returns M.
  LaneVector build(Range& range, const LaneVector& nodes) const;
  /// That map and its transpose, on `width` columns. `sum` has twice the range's size in rows, and
  /// the second half is scratch.
  void gather(const Range& range, const Lanes* y, Lanes* sum, std::size_t width) const;
  void scatter(const Range& range, Lanes* y, Lanes* sum, std::size_t width) const;

  const LaneField& field_;
  Lanes step_;
  Fourier fourier_;
  Range root_;
  LaneVector product_;
};

}  // namespace oremod::detail
