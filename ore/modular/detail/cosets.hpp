// Interpolation in a variable whose nodes are free. On m cosets of the b-th roots of unity, a
// coefficient costs b + m products, where Newton's method takes b·m.
#pragma once

#include <oremod/ore/modular/detail/lane_field.hpp>

namespace oremod::detail {

class Cosets {
 public:
  /// How many nodes are used for so many coefficients.
  static std::size_t size_for(std::size_t count);

  Cosets(const LaneField& field, std::size_t count);

  const LaneVector& nodes() const { return nodes_; }
  /// From one row of values for each node to one row of coefficients for each power, times b.
  void interpolate(LaneVector& rows) const;

 private:
  const LaneField& field_;
  std::size_t roots_;
  std::size_t cosets_;
  LaneVector nodes_;
  /// For each coset and power below b, what multiplies the values on the coset.
  LaneVector transforms_;
  /// By rows, the inverse of the Vandermonde matrix of the cosets' b-th powers.
  LaneVector inverse_;
};

}  // namespace oremod::detail
