#include <oremod/factor/symmetry.hpp>

#include <algorithm>

#include <oremod/factor/detail/symmetry_plan.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>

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

std::vector<FactoredOperator> annihilators(const std::vector<Eigenspace>& parts,
                                           const ModuleElement& element) {
  std::vector<FactoredOperator> result(parts.size(), Operator::one(element.module().ring()));
  std::vector<std::pair<std::size_t, ModuleElement>> components;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (ModuleElement component = parts[i].project(element); !component.is_zero())
      components.emplace_back(i, std::move(component));
  }
  // The largest goes first, and so stays on the thread that reports.
  std::ranges::stable_sort(components, std::greater(),
                           [](const auto& each) { return each.second.module().dimension(); });
  detail::parallel_for(components.size(), [&](std::size_t j) {
    const auto& [i, component] = components[j];
    const std::string& where = parts[i].description();
    result[i] = {annihilator(component),
                 where.empty() ? "from N" : "from the part of N where " + where};
  });
  return result;
}

}  // namespace oremod
