#include <oremod/telescoping/telescope.hpp>

#include <algorithm>
#include <numeric>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/detail/relation.hpp>

#include <oremod/factor/detail/tree_values.hpp>
#include <oremod/factor/right_factor.hpp>
#include <oremod/factor/symmetry.hpp>
#include <oremod/modules/functions/detail/horner_certificate.hpp>
#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/modules/reduction/detail/quotient_state.hpp>
#include <oremod/telescoping/detail/repeated_quotient.hpp>
#include <oremod/telescoping/zeilberger.hpp>

namespace oremod {

FactoredOperator factored_telescoper(const TelescopingModule& module,
                                     const ModuleElement& element) {
  const PolynomialSubmodule& polynomials = module.polynomial_submodule();
  FactoredOperator right = right_factor(module, element);
  const ModuleElement rest = without_poles(module, right, element);
  if (rest.is_zero()) return right;
  return lclm(annihilators(eigenspaces(polynomials, automorphisms(polynomials)), rest)) * right;
}

FactoredOperator factored_telescoper(const Quotient& quotient, const ModuleElement& element) {
  detail::require_member(element, quotient.module());
  const auto describe = [&](const std::vector<std::size_t>& block) {
    const Factored& pole = detail::QuotientState::of(quotient).basis[block.front()].pole;
    return pole.is_one() ? "a block of dimension " + std::to_string(block.size())
                         : "the denominator " + pole.to_string();
  };
  FactoredOperator tree = detail::factored_by_blocks(element, symmetries(quotient), describe);
  detail::check_annihilator(tree, element);
  return tree;
}

namespace {

Telescoper by_repeated_quotients(const Term& term, const TelescopeOptions& options) {
  const ModuleElement h = detail::element_of(term);
  const detail::RepeatedQuotient sum(h, {term.variables().begin() + 1, term.variables().end()});
  Telescoper result{sum.telescoper(options.expand || options.method == Method::reduction), {}};
  if (!options.certificate) return result;
  for (const ModuleElement& g : sum.certificates(result.op.value())) {
    const RationalFunction c = g.is_zero() ? 0 : g.coordinates()[0] / h.coordinates()[0];
    result.certificates.emplace_back(c.numerator(), pow(Factored(c.denominator()), -1));
  }
  return result;
}

/// The eigenspace of N that holds a nonzero element, if one does. Then the tree is one leaf.
std::optional<Eigenspace> eigenspace_holding(const TelescopingModule& module,
                                             const ModuleElement& element) {
  const PolynomialSubmodule& polynomials = module.polynomial_submodule();
  if (element.is_zero() || !polynomials.contains(element)) return std::nullopt;
  const ModuleElement inside = polynomials.restrict(element);
  for (const Eigenspace& part : eigenspaces(polynomials, automorphisms(polynomials))) {
    if (part.contains(inside)) return part;
  }
  return std::nullopt;
}

double predicted_size(const ModuleElement& element) {
  const OreModule& module = element.module();
  return detail::cyclic_size(*module.ring().shift(), module.connection(), element.coordinates());
}

/// factored_telescoper, unless one operator is much smaller. Each order on the left of a right
/// factor adds a shift of its apparent singularities.
std::optional<FactoredOperator> small_tree(const TelescopingModule& module,
                                           const ModuleElement& element) {
  constexpr std::size_t least_swelling_terms = 1'000;
  const PolynomialSubmodule& polynomials = module.polynomial_submodule();
  FactoredOperator right = detail::compact_right_factor(module, element);
  const ModuleElement rest = without_poles(module, right, element);
  if (rest.is_zero()) return right;
  const std::vector<Eigenspace> parts = eigenspaces(polynomials, automorphisms(polynomials));
  std::size_t terms = 0;
  for (const RationalFunction& c : rest.coordinates()) terms += c.numerator().term_count();
  if (detail::may_swell(module, right) && polynomials.dimension() > 1 &&
      terms * polynomials.dimension() >= least_swelling_terms) {
    std::vector<double> sizes(parts.size() + 1);
    detail::parallel_for(sizes.size(), [&](std::size_t i) {
      sizes[i] = predicted_size(i == 0 ? element : parts[i - 1].project(rest));
    });
    if (1.5 * sizes[0] < std::accumulate(sizes.begin() + 1, sizes.end(), 0.0)) return std::nullopt;
  }
  return lclm(annihilators(parts, rest)) * right;
}

Telescoper by_reduction(const Term& term, const TelescopeOptions& options) {
  const TelescopingModule module(term);
  const ModuleElement h = module.class_of(term);
  const auto cyclic = [&] {
    return FactoredOperator(annihilator(h), "from one cyclic vector in M");
  };
  const bool factored = options.method == Method::factored;
  const std::optional<Eigenspace> home = factored && (options.expand || options.certificate)
                                             ? eigenspace_holding(module, h)
                                             : std::nullopt;
  std::optional<FactoredOperator> tree;
  if (home) {
    tree = annihilators({*home}, h).front();
  } else if (factored && (!options.expand || h.is_zero())) {
    tree = options.keep_factors ? factored_telescoper(module, h) : small_tree(module, h);
  }
  Telescoper result{tree ? *tree : cyclic(), {}};
  if (tree) detail::check_annihilator(result.op, h);
  if (options.certificate && result.op.kind() == FactoredOperator::Kind::leaf) {
    result.certificates.push_back(detail::certificate_within(
        module, home ? Submodule(*home) : Submodule::whole(module), result.op.leaf(), term));
  } else if (options.certificate) {
    // One cyclic vector is the cheapest way to the expansion of a tree.
    const Operator expanded = annihilator(h);
    result.certificates.push_back(
        module.certificate(expanded, term)
            .scaled(result.op.leading_coefficient() / expanded.leading_coefficient()));
  }
  return result;
}

}  // namespace

Telescoper telescope(const Term& term, const TelescopeOptions& options) {
  if (term.variables().size() < 2)
    throw InputError("a telescoper needs a recurrence variable and a summation variable");
  if (term.variables().size() > 2) {
    if (options.method == Method::factored || options.method == Method::reduction)
      return by_repeated_quotients(term, options);
    throw Unsupported(
        "this method takes one summation variable; the factored method takes several");
  }
  if (options.method == Method::zeilberger)
    return zeilberger(term, {.certificate = options.certificate});
  if (options.method == Method::simplified) return simplified_zeilberger(term, options.certificate);
  return by_reduction(term, options);
}

}  // namespace oremod
