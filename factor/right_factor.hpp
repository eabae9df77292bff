#pragma once

#include <oremod/factor/factored_operator.hpp>
#include <oremod/modules/functions/telescoping_module.hpp>

namespace oremod {

/// The annihilator of an element's class in M/N, which removes its true poles. It is an LCLM over
/// the orbits of poles, and for each orbit a product with one factor for each order of the pole.
FactoredOperator right_factor(const TelescopingModule& module, const ModuleElement& element);

/// right(element) as an element of N, for the element's right factor. The tree is not expanded.
ModuleElement without_poles(const TelescopingModule& module, const FactoredOperator& right,
                            const ModuleElement& element);

}  // namespace oremod
