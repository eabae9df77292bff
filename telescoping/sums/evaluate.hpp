#pragma once

#include <oremod/ore/arith/constant.hpp>
#include <oremod/telescoping/sums/sum.hpp>

namespace oremod {

/// The value of an expression without indices, whose sums may be infinite. Throws Divergent if one
/// is proved to diverge, and Unsupported if that is not decided.
Constant evaluate(const Expression& expression, const Definitions& definitions = {},
                  const SumOptions& options = {});
Constant evaluate(std::string_view expression);

}  // namespace oremod
