#pragma once

#include <oremod/modules/ore_module.hpp>
#include <oremod/sequences/sequence.hpp>

namespace oremod::detail {

/// op(values) at an index.
RationalFunction apply_at(const Operator& op, const std::function<RationalFunction(long)>& values,
                          long n);

/// From here on the recurrence holds, and its first and last coefficients do not vanish.
long regular_from(const Sequence& sequence);

/// The annihilator, checked in exact arithmetic, since a proof will rest on it.
Operator proved_annihilator(const ModuleElement& element);

}  // namespace oremod::detail
