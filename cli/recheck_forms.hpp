#pragma once

#include <oremod/cli/job.hpp>

namespace oremod::cli {

/// Proves or refutes the "closed_form" or the "inhomogeneous" form of a stored recurrence. Releases
/// may write them in different ways.
bool form_holds(const Job& job, const Json& stored, const std::string& key);

}  // namespace oremod::cli
