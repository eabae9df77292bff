#include <oremod/factor/factored_annihilator.hpp>

#include <algorithm>
#include <numeric>

#include <oremod/factor/symmetry.hpp>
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

struct BlockSplitter {
  const BlockMaps& maps;
  const std::function<std::string(const Indices&)>& describe;

  FactoredOperator of_block(const ModuleElement& element, const Indices& names) const {
    const OreModule& module = element.module();
    const std::vector<Eigenspace> parts =
        eigenspaces(module, maps ? maps(names, module) : std::vector<ModuleMap>());
    return lclm(detail::annihilators_in(parts, element, describe(names)));
  }

  /// `names` are the basis elements' indices in the whole module.
  FactoredOperator split(const ModuleElement& element, const Indices& names) const {
    if (element.is_zero()) return Operator::one(element.module().ring());
    const detail::Edges edges = detail::edges_of(element.module());
    const auto within = [&](const Indices& places) {
      return split(subquotient(element, places), picked(names, places));
    };
    if (const Indices reached = reached_from(element, edges); reached.size() < names.size())
      return within(reached);

    detail::Components parts = detail::connected_components(names.size(), edges);
    const bool is_direct_sum = parts.size() > 1;
    if (!is_direct_sum) {
      parts = detail::strong_components(names.size(), edges);
      if (parts.size() == 1) return of_block(element, names);
      // The blocks to which no other leads are a quotient, and their direct sum.
      std::erase_if(parts, [&](const Indices& block) {
        return std::ranges::any_of(edges, [&](const auto& edge) {
          return std::ranges::binary_search(block, edge.second) &&
                 !std::ranges::binary_search(block, edge.first);
        });
      });
    }
    std::vector<FactoredOperator> factors;
    std::ranges::transform(parts, std::back_inserter(factors), within);
    const FactoredOperator right = lclm(std::move(factors));
    return is_direct_sum ? right : split(right(element), names) * right;
  }
};

}  // namespace

FactoredOperator detail::factored_by_blocks(
    const ModuleElement& element, const BlockMaps& maps,
    const std::function<std::string(const Indices&)>& describe) {
  Indices names(element.module().dimension());
  std::iota(names.begin(), names.end(), 0);
  return BlockSplitter{maps, describe}.split(element, names);
}

FactoredOperator factored_annihilator(const ModuleElement& element, const BlockMaps& maps) {
  return detail::factored_by_blocks(element, maps, [](const Indices& block) {
    return "a block of dimension " + std::to_string(block.size());
  });
}

}  // namespace oremod
