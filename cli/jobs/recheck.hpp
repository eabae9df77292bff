#pragma once

#include <oremod/cli/jobs/job.hpp>

namespace oremod::cli {

/// The command `verify`: rechecks the stored result whose text is the job's input.
void recheck(const Job& job, Json& result);

}  // namespace oremod::cli
