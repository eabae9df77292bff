#pragma once

#include <functional>

#include <oremod/factor/detail/formal_solutions.hpp>
#include <oremod/ore/arith/detail/ball.hpp>
#include <oremod/sequences/asymptotics.hpp>

namespace oremod::detail {

/// What is needed of a sequence of numbers to find its growth.
struct GrowthSource {
  Symbol index;
  std::vector<Growth> growths;
  std::function<std::vector<FormalSolution>(const Growth&, long depth)> solutions;
  /// At ascending indices, from `first_index` on.
  std::function<std::vector<Ball>(const std::vector<long>&)> values;
  long first_index;
  /// Of the numbers that define it. A constant far below what they suggest is taken for 0.
  long height;
  /// The series are fitted so much deeper than they are shown.
  long spare_depth;
  /// Deep series are cheap for a small one, and far values are dear for a large one.
  bool is_small = false;
  bool is_large = false;
};

/// Throws Unsupported if no solution fits.
AsymptoticExpansion fitted_expansion(const GrowthSource& source, long depth);

/// As the public function. `far_value` gives the values of a sequence without constants. The
/// system needs farther ones than the operator, so it matters whether they are cheap.
AsymptoticExpansion expansion_of(const Sequence& a, long depth,
                                 const std::function<Rational(long)>& far_value,
                                 bool is_cheap = false);

}  // namespace oremod::detail
