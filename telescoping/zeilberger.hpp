#pragma once

#include <oremod/telescoping/telescope.hpp>

namespace oremod {

/// Abramov and Le's three improvements, which can be switched off to see what each one buys.
struct ZeilbergerOptions {
  /// Work on the remainder of the additive decomposition.
  bool split_summable_part = true;
  /// Pass over the orders below abramov_le_bound().
  bool start_at_lower_bound = true;
  /// Carry the simplified right-hand sides from each order to the next.
  bool reuse_systems = true;
  bool certificate = true;
};

/// The minimal telescoper by Gosper's equation with parameters, order by order. Existence is
/// decided first: throws NoTelescoper.
Telescoper zeilberger(const Term& term, const ZeilbergerOptions& options = {});

/// Mohammed and Zeilberger's method, which reads its equation off the Γ functions. The order is at
/// most mohammed_zeilberger_bound(). Throws Unsupported unless the term is proper.
Telescoper simplified_zeilberger(const Term& term, bool certificate = true);

}  // namespace oremod
