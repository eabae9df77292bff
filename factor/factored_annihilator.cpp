#include <oremod/factor/factored_annihilator.hpp>

#include <algorithm>
#include <numeric>

#include <oremod/modules/composition.hpp>
#include <oremod/modules/detail/graph.hpp>
#include <oremod/modules/eigenspace.hpp>

namespace oremod {
namespace {

using Indices = std::vector<std::size_t>;

Indices picked(const Indices& names, const Indices& places) {
  Indices result;
  for (const std::size_t i : places) result.push_back(names[i]);
  return result;
}

/// The basis elements to which ∂ leads from the element.
Indices reached_from(const ModuleElement& element, const detail::Edges& edges) {
  Indices reached;
  for (std::size_t i = 0; i < element.coordinates().size(); ++i) {
    if (!element.coordinates()[i].is_zero()) reached.push_back(i);
  }
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const auto& [from, to] : edges) {
      if (from == reached[next] && std::ranges::count(reached, to) == 0) reached.push_back(to);
    }
  }
  std::ranges::sort(reached);
  return reached;
}

FactoredOperator of_block(const ModuleElement& element, const Indices& names,
                          const BlockMaps& maps) {
  const OreModule& module = element.module();
  std::vector<FactoredOperator> parts;
  for (const Eigenspace& part :
       eigenspaces(module, maps ? maps(names, module) : std::vector<ModuleMap>())) {
    parts.emplace_back(annihilator(part.project(element)),
                       "from a block of dimension " + std::to_string(module.dimension()) +
                           (part.description().empty() ? "" : ", where " + part.description()));
  }
  return lclm(std::move(parts));
}

/// `names` are the basis elements' indices in the whole module.
FactoredOperator split(const ModuleElement& element, const Indices& names, const BlockMaps& maps) {
  if (element.is_zero()) return Operator::one(element.module().ring());
  const detail::Edges edges = detail::edges_of(element.module());
  const auto within = [&](const Indices& places) {
    return split(subquotient(element, places), picked(names, places), maps);
  };
  if (const Indices reached = reached_from(element, edges); reached.size() < names.size())
    return within(reached);
  if (const detail::Components summands = detail::connected_components(names.size(), edges);
      summands.size() > 1) {
    std::vector<FactoredOperator> parts;
    std::ranges::transform(summands, std::back_inserter(parts), within);
    return lclm(std::move(parts));
  }
  const Indices top = detail::strong_components(names.size(), edges).back();
  FactoredOperator right = of_block(subquotient(element, top), picked(names, top), maps);
  return top.size() == names.size() ? right : split(right(element), names, maps) * right;
}

}  // namespace

FactoredOperator factored_annihilator(const ModuleElement& element, const BlockMaps& maps) {
  Indices names(element.module().dimension());
  std::iota(names.begin(), names.end(), 0);
  return split(element, names, maps);
}

}  // namespace oremod
