#pragma once

#include <oremod/factor/factored_operator.hpp>
#include <oremod/modules/submodule.hpp>

namespace oremod {

/// Maps of the subquotient that some basis elements span to itself.
using BlockMaps = std::function<std::vector<ModuleMap>(const std::vector<std::size_t>& indices,
                                                       const OreModule& subquotient)>;

/// The annihilator, for any module with one operator: an LCLM over the summands that its connection
/// shows, and a product over each one's diagonal blocks. A block is split by its maps, if it has
/// any.
FactoredOperator factored_annihilator(const ModuleElement& element,
                                      const BlockMaps& maps = nullptr);

namespace detail {
/// The same, where a function says in words what each block is.
FactoredOperator factored_by_blocks(
    const ModuleElement& element, const BlockMaps& maps,
    const std::function<std::string(const std::vector<std::size_t>&)>& describe);
}  // namespace detail

}  // namespace oremod
