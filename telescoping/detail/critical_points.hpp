#pragma once

#include <optional>

#include <oremod/telescoping/invariants.hpp>

namespace oremod::detail {

/// Needs no matrix of N. Nothing if the term has poles, if its quotients are unbalanced or
/// degenerate at infinity, or if the critical values leave the answer open.
std::optional<Invariants> invariants_by_critical_points(const Term& term);

}  // namespace oremod::detail
