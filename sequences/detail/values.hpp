#pragma once

#include <oremod/modules/ore_module.hpp>
#include <oremod/sequences/sequence.hpp>

namespace oremod::detail {

/// op(values) at an index.
RationalFunction apply_at(const Operator& op, const std::function<RationalFunction(long)>& values,
                          long n);

/// From here on the recurrence holds, and its first and last coefficients do not vanish.
long regular_from(const Sequence& sequence);

/// The same values, with a recurrence that has no trailing shifts.
Sequence trimmed(const Sequence& given);

/// The least index from which it is proved to be 0, if there is one.
std::optional<long> zero_from(const Sequence& a);

/// The same from its operator, even where its system would tell sooner.
std::optional<long> zero_by_operator(const Sequence& a);

/// The annihilator, checked in exact arithmetic, since a proof will rest on it.
Operator proved_annihilator(const ModuleElement& element);

/// The primitive operator of least order that takes the element into the submodule that the basis
/// spans without `others`, and the image. Both are checked in the same way.
std::pair<Operator, ModuleElement> proved_conductor(const ModuleElement& element,
                                                    const std::vector<std::size_t>& others);

}  // namespace oremod::detail
