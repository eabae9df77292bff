#include <oremod/modules/reduction/detail/sparse.hpp>

#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {

void add_multiple(SparseVector& v, const RationalFunction& scalar, const SparseVector& w) {
  checkpoint();
  if (scalar.is_zero()) return;
  for (const auto& [index, entry] : w) {
    const auto place = v.try_emplace(index).first;
    if ((place->second += entry * scalar).is_zero()) v.erase(place);
  }
}

void TrackedVector::add_multiple(const RationalFunction& scalar, const TrackedVector& other) {
  detail::add_multiple(entries, scalar, other.entries);
  detail::add_multiple(combination, scalar, other.combination);
}

void SparseEchelon::reduce(TrackedVector& v) const {
  for (const auto& [pivot, row] : rows_) {
    if (v.entries.contains(pivot))
      v.add_multiple(-v.entries.at(pivot) / row.entries.at(pivot), row);
  }
}

}  // namespace oremod::detail
