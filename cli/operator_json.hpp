#pragma once

#include <oremod/cli/job.hpp>
#include <oremod/factor/factor.hpp>

namespace oremod::cli {

/// With `abridge`, a large leaf has its size in "omitted_bytes" in place of its coefficients.
Json to_json(const Operator& leaf, bool abridge);
Json to_json(const FactoredOperator& tree, bool abridge);
Json to_json(const Factorization& factors, bool abridge);

/// Throws InputError on a malformed tree.
FactoredOperator operator_from_json(const Json& node, const Ring& ring);

}  // namespace oremod::cli
