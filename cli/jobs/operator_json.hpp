#pragma once

#include <oremod/cli/jobs/job.hpp>
#include <oremod/factor/factor.hpp>

namespace oremod::cli {

/// With `abridge`, a large leaf has its size in "omitted_bytes" in place of its coefficients.
Json to_json(const Operator& leaf, bool abridge);
/// A leaf of many megabytes goes to `deferred`, and its coefficients are a binary value whose
/// subtype is its index there.
Json to_json(const FactoredOperator& tree, bool abridge,
             std::vector<FactoredOperator>* deferred = nullptr);
Json to_json(const Factorization& factors, bool abridge);

}  // namespace oremod::cli
