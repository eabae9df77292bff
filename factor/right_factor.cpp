#include <oremod/factor/right_factor.hpp>

#include <oremod/modules/composition.hpp>
#include <oremod/ore/detail/relation.hpp>

#include <numeric>

namespace oremod {
namespace {

/// The element in the subquotient that a run of basis elements spans.
ModuleElement section(const ModuleElement& element, std::size_t first, std::size_t size) {
  std::vector<std::size_t> indices(size);
  std::iota(indices.begin(), indices.end(), first);
  return subquotient(element, indices);
}

/// Lowers the order of the pole one step at a time.
FactoredOperator orbit_factor(const PoleOrbit& orbit, ModuleElement element) {
  const std::size_t layer = orbit.dimension() / orbit.order;
  FactoredOperator result = Operator::one(element.module().ring());
  for (long order = orbit.order; order > 0; --order) {
    const Operator factor = annihilator(section(element, (order - 1) * layer, layer));
    const std::string pole = Factored::of_irreducible(orbit.primes.front(), order).to_string();
    result = FactoredOperator(factor, "from the denominator " + pole) * result;
    if (order > 1) element = factor(element);
  }
  return result;
}

}  // namespace

FactoredOperator right_factor(const TelescopingModule& module, const ModuleElement& element) {
  detail::require_member(element, module);
  std::vector<FactoredOperator> factors{Operator::one(module.ring())};
  std::size_t first = module.polynomial_submodule().dimension();
  for (const PoleOrbit& orbit : module.pole_orbits()) {
    factors.push_back(orbit_factor(orbit, section(element, first, orbit.dimension())));
    first += orbit.dimension();
  }
  return lclm(std::move(factors));
}

// Several factors swell when they are applied, so there one modular relation gives the image.
ModuleElement without_poles(const TelescopingModule& module, const FactoredOperator& right,
                            const ModuleElement& element) {
  const PolynomialSubmodule& polynomials = module.polynomial_submodule();
  if (right.kind() == FactoredOperator::Kind::leaf) return polynomials.restrict(right(element));
  if (polynomials.dimension() == 0) return polynomials.module().zero();
  auto [whole, image] = detail::cyclic_relation_modulo(
      module.ring(), module.connection(), element.coordinates(), polynomials.dimension());
  return right.leading_coefficient() / whole.leading_coefficient() *
         polynomials.module().element(std::move(image));
}

}  // namespace oremod
