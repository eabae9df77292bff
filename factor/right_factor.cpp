#include <oremod/factor/right_factor.hpp>

#include <oremod/modules/composition.hpp>
#include <oremod/ore/detail/relation.hpp>

#include <algorithm>
#include <limits>
#include <numeric>

namespace oremod {
namespace {

/// The element in the subquotient that a run of basis elements spans.
ModuleElement section(const ModuleElement& element, std::size_t first, std::size_t size) {
  std::vector<std::size_t> indices(size);
  std::iota(indices.begin(), indices.end(), first);
  return subquotient(element, indices);
}

std::string origin(const PoleOrbit& orbit, long order) {
  return "from the denominator " +
         Factored::of_irreducible(orbit.primes.front(), order).to_string();
}

/// Lowers the order of the pole one step at a time. Each factor carries the apparent singularities
/// of all before it, so their degrees grow as a cube; past `most_terms` one operator replaces them.
FactoredOperator orbit_factor(const PoleOrbit& orbit, const ModuleElement& whole,
                              std::size_t most_terms) {
  const std::size_t layer = orbit.dimension() / orbit.order;
  FactoredOperator result = Operator::one(whole.module().ring());
  ModuleElement element = whole;
  for (long order = orbit.order; order > 0; --order) {
    const Operator factor = annihilator(section(element, (order - 1) * layer, layer));
    if (order > 2 && factor.leading_coefficient().numerator().term_count() > most_terms)
      return {annihilator(whole), origin(orbit, orbit.order)};
    result = FactoredOperator(factor, origin(orbit, order)) * result;
    if (order > 1) element = factor(element);
  }
  return result;
}

FactoredOperator by_orbits(const TelescopingModule& module, const ModuleElement& element,
                           std::size_t most_terms) {
  detail::require_member(element, module);
  std::vector<FactoredOperator> factors{Operator::one(module.ring())};
  std::size_t first = module.polynomial_submodule().dimension();
  for (const PoleOrbit& orbit : module.pole_orbits()) {
    factors.push_back(orbit_factor(orbit, section(element, first, orbit.dimension()), most_terms));
    first += orbit.dimension();
  }
  return lclm(std::move(factors));
}

}  // namespace

FactoredOperator right_factor(const TelescopingModule& module, const ModuleElement& element) {
  return by_orbits(module, element, std::numeric_limits<std::size_t>::max());
}

FactoredOperator detail::compact_right_factor(const TelescopingModule& module,
                                              const ModuleElement& element) {
  constexpr std::size_t most_terms = 20;
  return by_orbits(module, element, most_terms);
}

bool detail::may_swell(const TelescopingModule& module, const FactoredOperator& right) {
  const auto is_high = [](const PoleOrbit& orbit) { return orbit.order > 1; };
  return right.kind() != FactoredOperator::Kind::leaf ||
         (right.order() > 0 && std::ranges::any_of(module.pole_orbits(), is_high));
}

// Where exact steps would swell, one modular relation gives the image.
ModuleElement without_poles(const TelescopingModule& module, const FactoredOperator& right,
                            const ModuleElement& element) {
  const PolynomialSubmodule& polynomials = module.polynomial_submodule();
  if (!detail::may_swell(module, right)) return polynomials.restrict(right(element));
  if (polynomials.dimension() == 0) return polynomials.module().zero();
  auto [whole, image] = detail::cyclic_relation_modulo(
      module.ring(), module.connection(), element.coordinates(), polynomials.dimension());
  return right.leading_coefficient() / whole.leading_coefficient() *
         polynomials.module().element(std::move(image));
}

}  // namespace oremod
