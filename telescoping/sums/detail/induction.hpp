#pragma once

#include <oremod/telescoping/sums/detail/sum_state.hpp>

namespace oremod::detail {

/// The sum as a germ, with these forms as its indices. Nothing where it is undefined; the region in
/// which it is so, or is not, is added to `region`.
std::optional<Germ> germ_at(SumState& sum, const Images& indices, Region& region);

/// Finitely many points such that a sum which is 0 at each of them is 0 wherever it is defined,
/// given its first indices.
std::vector<Point> base_cases(SumState& sum, const Point& given);

}  // namespace oremod::detail
