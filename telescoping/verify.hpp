#pragma once

#include <oremod/telescoping/telescope.hpp>

namespace oremod {

/// Whether op(term) = Σ Δ(certificate·term), with one certificate for each variable after the
/// first. The check is exact, and uses only the term's shift quotients, never the reduction.
bool verify(const Term& term, const Operator& op, const std::vector<Certificate>& certificates);

/// Whether term = Δ(certificate·term) + remainder·term, in the term's last variable.
bool verify_decomposition(const Term& term, const Certificate& certificate,
                          const Certificate& remainder);

}  // namespace oremod
