#pragma once

#include <oremod/ore/modular/detail/lane_field.hpp>

namespace oremod::detail {

/// The values of many polynomials along a run of points, from its end. At equal distances,
/// short polynomials step through tables of differences, which takes no products, and long ones go
/// through a NodeTree.
class RunValues {
 public:
  /// The coefficients must outlive it.
  RunValues(const LaneField& field, std::vector<std::span<const Lanes>> polynomials,
            LaneVector points, const Step& step);

  /// Writes polynomial i at the last `count` points that are left to out[i·stride], ….
  void take(Lanes* out, std::size_t stride, std::size_t count);

 private:
  void start_tables(const Step& step);
  void take_directly(Lanes* out, std::size_t stride, std::size_t count);

  const LaneField& field_;
  std::vector<std::span<const Lanes>> polynomials_;
  /// Those that are left.
  LaneVector points_;
  /// The polynomials of each method.
  std::vector<std::size_t> direct_;
  std::vector<std::size_t> stepped_;
  std::vector<std::size_t> long_;
  /// One after another, the differences of the stepped ones at the last point, for a step
  /// backwards.
  LaneVector tables_;
  std::vector<LaneVector> long_values_;
  LaneVector powers_;
};

}  // namespace oremod::detail
