#include <oremod/factor/symmetry.hpp>

#include <algorithm>
#include <numeric>

#include <oremod/ore/arith/detail/parallel.hpp>

namespace oremod {

std::vector<ModuleMap> automorphisms(const PolynomialSubmodule& polynomials) {
  std::vector<std::size_t> indices(polynomials.dimension());
  std::iota(indices.begin(), indices.end(), 0);
  return symmetries(polynomials.quotient())(indices, polynomials.module());
}

std::vector<FactoredOperator> annihilators(const std::vector<Eigenspace>& parts,
                                           const ModuleElement& element) {
  return detail::annihilators_in(parts, element, "N");
}

std::vector<FactoredOperator> detail::annihilators_in(const std::vector<Eigenspace>& parts,
                                                      const ModuleElement& element,
                                                      const std::string& whole) {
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
                 where.empty() ? "from " + whole : "from the part of " + whole + " where " + where};
  });
  return result;
}

}  // namespace oremod
