#pragma once

#include <oremod/telescoping/detail/sums/sequence.hpp>
#include <oremod/telescoping/recurrence.hpp>

namespace oremod::detail {

/// A sequence as a linear combination of hypergeometric terms, times `unit`, valid from `first`
/// on; nothing if it is none. Values before the recurrence's index are checked one by one.
std::optional<std::string> closed_form(const Annihilated& recurrence, const Values& values,
                                       long first, const RationalFunction& unit);

/// The shortest recurrence found whose right side has a closed form on each residue class.
std::optional<InhomogeneousRecurrence> inhomogeneous_form(Sequence& sequence, const Model& model,
                                                          bool try_first_integrals,
                                                          Symbol class_variable);

}  // namespace oremod::detail
