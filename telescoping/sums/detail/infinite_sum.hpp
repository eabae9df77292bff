#pragma once

#include <oremod/modules/summands/detail/atoms.hpp>

namespace oremod::detail {

/// Throws InfiniteSupport, with the reason, unless each term's ratio in the coordinate tends to a
/// number of magnitude below 1. Then every rational multiple converges too, and tends to 0.
void require_convergence(const Germ& summand, std::size_t t, Atoms& atoms);

/// A constant: the sum of a hypergeometric term in the first coordinate, from an index on.
class InfiniteSum {
 public:
  InfiniteSum(const Germ& summand, long first, Atoms& atoms);

  /// Named by its text.
  Symbol symbol() const;

  /// For the exponential, logarithmic and binomial series.
  std::optional<RationalFunction> closed_form() const;

  /// Two decimals, if it has no parameter. The tail is bounded by a geometric series.
  std::optional<std::pair<std::string, std::string>> enclosure() const;

 private:
  Shift k_;
  long first_;
  Expression term_;
  RationalFunction ratio_;
};

}  // namespace oremod::detail
