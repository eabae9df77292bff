#pragma once

#include <oremod/cli/arguments.hpp>

namespace oremod::cli {

/// Runs each line of the input as a job in a process of its own, and writes one JSON line for it
/// as soon as it ends. Returns 0 if every job has an answer, and else the worst status.
Status run_batch(const Arguments& arguments);

}  // namespace oremod::cli
