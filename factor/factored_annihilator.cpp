#include <oremod/factor/factored_annihilator.hpp>

#include <algorithm>
#include <numeric>

#include <oremod/factor/detail/tree_values.hpp>
#include <oremod/factor/symmetry.hpp>
#include <oremod/modules/composition.hpp>
#include <oremod/modules/detail/graph.hpp>
#include <oremod/modules/reduction/detail/quotient_state.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/detail/relation.hpp>

namespace oremod {

namespace {

using Indices = std::vector<std::size_t>;

Indices picked(const Indices& names, const Indices& places) {
  Indices result;
  for (const std::size_t i : places) result.push_back(names[i]);
  return result;
}

/// The basis elements to which ∂ leads from those that pass a test, and then the others.
std::pair<Indices, Indices> reached_from(const OreModule& module,
                                         const std::function<bool(std::size_t)>& is_start) {
  Indices reached;
  Indices others;
  for (std::size_t i = 0; i < module.dimension(); ++i)
    (is_start(i) ? reached : others).push_back(i);
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const Vector& column = module.connection().columns()[reached[next]];
    const auto first = std::stable_partition(others.begin(), others.end(),
                                             [&](std::size_t i) { return column[i].is_zero(); });
    reached.insert(reached.end(), first, others.end());
    others.erase(first, others.end());
  }
  std::ranges::sort(reached);
  return {reached, others};
}

/// Each factor carries the apparent singularities of all to its right, so a product can be far
/// larger than its expansion. This is thrown to the step that has offered one operator in its
/// place.
struct Swelling : std::exception {};

/// In each step, `names` are the basis elements' indices in the whole module, and `whole` is the
/// element whose one operator is on offer, if any.
struct BlockSplitter {
  BlockMaps maps;
  /// Of each basis element of the whole module.
  std::vector<Factored> poles;
  bool keeps_factors = true;
  /// Whether the part without poles is the N of one term.
  bool has_one_term = false;

  FactoredOperator operator()(const ModuleElement& element) const {
    Indices names(poles.size());
    std::iota(names.begin(), names.end(), 0);
    return split(element, names, nullptr);
  }

  FactoredOperator split(const ModuleElement& element, const Indices& names,
                         const ModuleElement* whole) const {
    const OreModule& module = element.module();
    if (element.is_zero()) return Operator::one(module.ring());
    const auto within = [&](const Indices& places) {
      return split(subquotient(element, places), picked(names, places), whole);
    };
    const auto side_by_side = [&](const detail::Components& parts) {
      std::vector<FactoredOperator> factors;
      std::ranges::transform(parts, std::back_inserter(factors), within);
      return lclm(std::move(factors));
    };
    const auto [reached, idle] =
        reached_from(module, [&](std::size_t i) { return !element.coordinates()[i].is_zero(); });
    if (!idle.empty()) return within(reached);
    const detail::Edges edges = detail::edges_of(module);
    if (const auto summands = detail::connected_components(names.size(), edges);
        summands.size() > 1)
      return side_by_side(summands);
    const auto [lower, polar] =
        reached_from(module, [&](std::size_t i) { return poles[names[i]].is_one(); });
    if (!lower.empty() && !polar.empty()) return poles_first(element, names, lower, polar);

    detail::Components blocks = detail::strong_components(names.size(), edges);
    if (blocks.size() == 1) return of_block(element, names, whole);
    if (lower.empty() && whole == nullptr && !keeps_factors)
      return or_one_operator(element, describe(names),
                             [&] { return split(element, names, &element); });
    // The blocks to which no other leads are a quotient, and their direct sum.
    const std::size_t count = blocks.size();
    std::erase_if(blocks, [&](const Indices& block) {
      return std::ranges::any_of(edges, [&](const auto& edge) {
        return std::ranges::binary_search(block, edge.second) &&
               !std::ranges::binary_search(block, edge.first);
      });
    });
    const FactoredOperator right = side_by_side(blocks);
    constexpr std::size_t most_terms = 20;
    if (whole != nullptr && lower.empty() && count > 2 &&
        right.leading_coefficient().numerator().term_count() > most_terms)
      throw Swelling();
    return split(right(element), names, whole) * right;
  }

  /// The right factor of van Hoeij's worksheet removes the poles.
  FactoredOperator poles_first(const ModuleElement& element, const Indices& names,
                               const Indices& lower, const Indices& polar) const {
    const FactoredOperator right =
        split(subquotient(element, polar), picked(names, polar), nullptr);
    const auto is_high = [&](std::size_t i) {
      return poles[names[i]].factors().begin()->second > 1;
    };
    const bool may_swell =
        right.kind() != FactoredOperator::Kind::leaf || std::ranges::any_of(polar, is_high);
    Indices order = lower;
    order.insert(order.end(), polar.begin(), polar.end());
    const ModuleElement rest = subquotient(element, lower)
                                   .module()
                                   .element(detail::image_below(right, subquotient(element, order),
                                                                lower.size(), may_swell));
    return or_one_operator(element, "one cyclic vector in M", [&] {
      return split(rest, picked(names, lower), may_swell && !keeps_factors ? &element : nullptr) *
             right;
    });
  }

  static FactoredOperator or_one_operator(const ModuleElement& element, const std::string& origin,
                                          const std::function<FactoredOperator()>& attempt) {
    try {
      return attempt();
    } catch (const Swelling&) {
      return {annihilator(element), "from " + origin};
    }
  }

  FactoredOperator of_block(const ModuleElement& element, const Indices& names,
                            const ModuleElement* whole) const {
    constexpr std::size_t least_swelling_terms = 1'000;
    const OreModule& module = element.module();
    const std::vector<Eigenspace> parts =
        eigenspaces(module, maps ? maps(names, module) : std::vector<ModuleMap>());
    std::size_t terms = 0;
    for (const RationalFunction& c : element.coordinates()) terms += c.numerator().term_count();
    if (whole != nullptr && poles[names[0]].is_one() && names.size() > 1 &&
        terms * names.size() >= least_swelling_terms) {
      std::vector<double> sizes(parts.size() + 1);
      detail::parallel_for(sizes.size(), [&](std::size_t i) {
        const ModuleElement own = i == 0 ? *whole : parts[i - 1].project(element);
        sizes[i] = detail::cyclic_size(*module.ring().shift(), own.module().connection(),
                                       own.coordinates());
      });
      if (1.5 * sizes[0] < std::accumulate(sizes.begin() + 1, sizes.end(), 0.0)) throw Swelling();
    }
    return lclm(detail::annihilators_in(parts, element, describe(names)));
  }

  std::string describe(const Indices& names) const {
    if (poles[names[0]].is_one())
      return has_one_term ? "N" : "a block of dimension " + std::to_string(names.size());
    const auto order = [&](std::size_t i) {
      return poles[i].factors().empty() ? 0 : poles[i].factors().begin()->second;
    };
    return "the denominator " + poles[std::ranges::max(names, {}, order)].to_string();
  }
};

/// Under the monic operator of least order that takes an element into the span of the first basis
/// elements. A summand above them that holds most of the dimension goes first, since it is much
/// cheaper alone.
Vector monic_image(const ModuleElement& element, std::size_t count) {
  const auto directly = [](const ModuleElement& own, std::size_t below) {
    return detail::monic_image_modulo(own.module().ring(), own.module().connection(),
                                      own.coordinates(), below);
  };
  Indices rest(element.module().dimension());
  std::iota(rest.begin(), rest.end(), 0);
  const Indices above(rest.begin() + static_cast<long>(count), rest.end());
  const detail::Components summands = detail::connected_components(
      above.size(), detail::edges_of(subquotient(element, above).module()));
  if (summands.size() < 2) return directly(element, count);
  const Indices largest = picked(above, std::ranges::max(summands, {}, &Indices::size));
  std::erase_if(rest, [&](std::size_t i) { return std::ranges::count(largest, i) > 0; });
  if (largest.size() < 3 * rest.size()) return directly(element, count);
  Indices order = rest;
  order.insert(order.end(), largest.begin(), largest.end());
  return directly(subquotient(element, rest)
                      .module()
                      .element(directly(subquotient(element, order), rest.size())),
                  count);
}

}  // namespace

FactoredOperator factored_annihilator(const ModuleElement& element, const BlockMaps& maps) {
  return BlockSplitter{maps, std::vector<Factored>(element.module().dimension())}(element);
}

FactoredOperator detail::factored_class(const Quotient& quotient, const ModuleElement& element,
                                        bool keep_factors) {
  require_member(element, quotient.module());
  FactoredOperator tree = BlockSplitter{symmetries(quotient), QuotientState::of(quotient).poles,
                                        keep_factors || !element.module().ring().shift(),
                                        quotient.source().dimension() == 1}(element);
  check_annihilator(tree, element);
  return tree;
}

FactoredOperator detail::polar_factor(const Quotient& quotient, const ModuleElement& element) {
  const std::vector<Factored>& poles = QuotientState::of(quotient).poles;
  const Indices polar =
      reached_from(element.module(), [&](std::size_t i) { return poles[i].is_one(); }).second;
  return BlockSplitter{nullptr, poles}.split(subquotient(element, polar), polar, nullptr);
}

Vector detail::image_below(const FactoredOperator& right, const ModuleElement& element,
                           std::size_t count, bool may_swell) {
  const OreModule& module = element.module();
  if (count == 0) return {};
  if (!may_swell || !module.ring().shift()) {
    Vector image = right(element).coordinates();
    if (!is_zero({image.begin() + static_cast<long>(count), image.end()}))
      throw InputError("the element lies outside the submodule");
    image.resize(count);
    return image;
  }
  return scaled(right.leading_coefficient(), monic_image(element, count));
}

}  // namespace oremod
