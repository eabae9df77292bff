#pragma once

#include <oremod/factor/factored_operator.hpp>
#include <oremod/modules/reduction/quotient.hpp>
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
/// For a class in a quotient, with its poles first and its symmetries. Unless the factors are to be
/// kept, one operator replaces those that would swell. It is checked at a fresh prime.
FactoredOperator factored_class(const Quotient& quotient, const ModuleElement& element,
                                bool keep_factors);
/// The right factor of that which removes the poles.
FactoredOperator polar_factor(const Quotient& quotient, const ModuleElement& element);
/// right(element), which lies in the span of the first `count` basis elements, as coordinates
/// there. Exact steps would swell if the operator has apparent singularities.
Vector image_below(const FactoredOperator& right, const ModuleElement& element, std::size_t count,
                   bool may_swell);
}  // namespace detail

}  // namespace oremod
