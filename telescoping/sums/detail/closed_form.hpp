#pragma once

#include <oremod/telescoping/sums/detail/sequence.hpp>
#include <oremod/telescoping/sums/recurrence.hpp>

namespace oremod::detail {

/// A sequence as a linear combination of hypergeometric terms, times `unit`, valid from `first`
/// on; nothing if it is none. Values before the recurrence's index are checked one by one.
std::optional<std::string> closed_form(const Annihilated& recurrence, const Values& values,
                                       long first, const RationalFunction& unit);

/// The least right factor that leaves only first-order factors, side by side, on its left. So it
/// takes every solution to a linear combination of hypergeometric terms.
Operator shortest_left_side(const Operator& op);

/// The shortest recurrence found whose right side has a closed form on each residue class: with
/// `left`, or with the model's telescoper.
std::optional<InhomogeneousRecurrence> inhomogeneous_form(Sequence& sequence, const Model& model,
                                                          const Operator& left,
                                                          Symbol class_variable);

}  // namespace oremod::detail
