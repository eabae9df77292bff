#pragma once

#include <oremod/telescoping/sums/recurrence.hpp>

namespace oremod::detail {

/// With the least right factor that leaves only factors of order 1, side by side.
std::optional<InhomogeneousRecurrence> by_first_integrals(const Sequence& least);

/// The shortest recurrence found whose right side has a closed form on each residue class: with a
/// right factor of the minimal operator, or with the sum's telescoper.
std::optional<InhomogeneousRecurrence> inhomogeneous_form(const Sum& sum, const Sequence& least,
                                                          Symbol class_variable);

}  // namespace oremod::detail
