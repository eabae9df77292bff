#include <oremod/factor/symmetry.hpp>

#include <oremod/factor/detail/symmetry_plan.hpp>

namespace oremod {

std::vector<ModuleMap> automorphisms(const PolynomialSubmodule& polynomials) {
  std::vector<ModuleMap> maps;
  if (polynomials.dimension() <= 1) return maps;
  const detail::Omega& omega = polynomials.omega();
  for (auto& [matrix, name] : detail::planned_matrices(omega, detail::plan_symmetries(omega))) {
    maps.emplace_back(detail::Unchecked{}, polynomials.module(), polynomials.module(),
                      std::move(matrix), std::move(name));
  }
  return maps;
}

FactoredOperator annihilator_in(const Eigenspace& part, const ModuleElement& element) {
  const std::string space =
      part.description().empty() ? "N" : "the part of N where " + part.description();
  return {annihilator(part.project(element)), "from " + space};
}

}  // namespace oremod
