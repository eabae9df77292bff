#pragma once

// What earlier releases wrote, in the words of this one.

#include <oremod/cli/jobs/job.hpp>

namespace oremod::cli {

/// A parameter may bear a name that now is a number's. It gets another, and stays a parameter.
Json with_parameters_renamed(Json stored);

/// The logarithmic series was written log(1/(1−z)). Where it converges, that is the −log(1−z) of
/// the fresh result.
Json with_logarithms_turned(Json stored, const Json& fresh);

}  // namespace oremod::cli
