#include <oremod/factor/right_factor.hpp>

#include <oremod/factor/factored_annihilator.hpp>

namespace oremod {

FactoredOperator right_factor(const TelescopingModule& module, const ModuleElement& element) {
  detail::require_member(element, module);
  return detail::polar_factor(module.quotient(), element);
}

ModuleElement without_poles(const TelescopingModule& module, const FactoredOperator& right,
                            const ModuleElement& element) {
  const OreModule& polynomials = module.polynomial_submodule().module();
  return polynomials.element(detail::image_below(right, element, polynomials.dimension(),
                                                 right.kind() != FactoredOperator::Kind::leaf));
}

}  // namespace oremod
