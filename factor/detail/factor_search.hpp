#pragma once

#include <optional>

#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

struct FactorSearch {
  std::optional<Operator> factor = std::nullopt;
  /// Without a factor: whether it is proved that there is none.
  bool is_complete = false;
};

/// A right factor of a given order. `degree_bound` is what right_factor_degree_bound() gave.
/// Throws LimitExceeded.
FactorSearch right_factor_of_order(const Operator& a, long order, std::optional<long> degree_bound);

/// A proper right factor of any order, in polynomial time, if some linear prime is alone in its
/// orbit of singularities. Else the search is incomplete.
FactorSearch right_factor_by_lone_singularity(const Operator& a);

}  // namespace oremod::detail
