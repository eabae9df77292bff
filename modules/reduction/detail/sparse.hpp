#pragma once

#include <map>

#include <oremod/ore/arith/matrix.hpp>

namespace oremod::detail {

using SparseVector = std::map<long, RationalFunction>;

/// v += scalar·w.
void add_multiple(SparseVector& v, const RationalFunction& scalar, const SparseVector& w);

/// A vector, with the combination of some given vectors that it is.
struct TrackedVector {
  SparseVector entries;
  SparseVector combination = {};

  void add_multiple(const RationalFunction& scalar, const TrackedVector& other);
};

/// Each row is 0 at the pivots of those before it.
class SparseEchelon {
 public:
  /// Subtracts rows until v is 0 at every pivot.
  void reduce(TrackedVector& v) const;
  /// For a reduced vector, and an index at which it is not 0.
  void insert(TrackedVector v, long pivot) { rows_.emplace_back(pivot, std::move(v)); }

 private:
  std::vector<std::pair<long, TrackedVector>> rows_;
};

}  // namespace oremod::detail
