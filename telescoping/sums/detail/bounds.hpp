#pragma once

#include <oremod/telescoping/sums/detail/summation.hpp>

namespace oremod::detail {

/// The range of a `sum` node's variable, which is variables[index].
Range read_range(const Expression& sum, const std::vector<Symbol>& variables, std::size_t index);

}  // namespace oremod::detail
