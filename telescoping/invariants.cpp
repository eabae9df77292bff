#include <oremod/telescoping/invariants.hpp>

#include <oremod/factor/detail/horizontal.hpp>
#include <oremod/factor/factor.hpp>
#include <oremod/factor/invariants.hpp>
#include <oremod/factor/right_factor.hpp>
#include <oremod/factor/symmetry.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/telescoping/detail/critical_points.hpp>
#include <oremod/telescoping/telescope.hpp>

namespace oremod {
namespace {

/// A filtration of the module that a term's class generates: its poles, and its parts in N.
struct Layers {
  explicit Layers(const Term& term) : module(term) {
    const ModuleElement h = module.class_of(term);
    const PolynomialSubmodule& polynomials = module.polynomial_submodule();
    const FactoredOperator right = right_factor(module, h);
    const ModuleElement rest = without_poles(module, right, h);
    add(right);
    spaces = eigenspaces(polynomials, automorphisms(polynomials));
    std::ranges::stable_sort(spaces, std::greater(), &Eigenspace::dimension);
    for (const Eigenspace& space : spaces) {
      const ModuleElement part = space.project(rest);
      if (part.is_zero()) continue;
      const bool is_whole = std::cmp_equal(detail::order_of(part), space.dimension());
      modules.push_back(is_whole ? space.module() : generic_solution(annihilator(part)).module());
      needs_operators = needs_operators || !is_whole;
    }
  }

  void add(const FactoredOperator& tree) {
    long total = 0;
    for (const FactoredOperator& child : tree.children()) total += child.order();
    if (tree.order() == total) {
      for (const FactoredOperator& child : tree.children()) add(child);
    } else {
      modules.push_back(generic_solution(tree.expand()).module());
    }
  }

  TelescopingModule module;
  std::vector<Eigenspace> spaces;
  std::vector<OreModule> modules;
  bool needs_operators = false;
};

Vector product_of(const Vector& a, const Vector& b) {
  const Ring constants(Ring::Definition{"S", 1});
  return (Operator(constants, a) * Operator(constants, b)).coefficients();
}

}  // namespace

Invariants invariants(const Term& term) {
  if (auto found = detail::invariants_by_critical_points(term)) return *found;
  Layers layers(term);
  const auto polynomial_of = [&](const OreModule& module) {
    if (auto limit = characteristic_polynomial_at_infinity(module)) return *limit;
    return characteristic_polynomial(annihilator(detail::cyclic_vector(module)));
  };
  Invariants result{{1}, {}, Invariants::Source::connection};
  for (const Eigenspace& space : layers.spaces) {
    const auto limit = characteristic_polynomial_at_infinity(space.module());
    result.eigenspaces.push_back(limit ? *limit : polynomial_of(space.module()));
    if (!limit || layers.needs_operators) result.source = Invariants::Source::operators;
  }
  if (term.q()) {  // a rational factor scales the roots by powers of q
    result.characteristic_polynomial = characteristic_polynomial(telescope(term).op.expand());
    result.source = Invariants::Source::operators;
    return result;
  }
  for (const OreModule& module : layers.modules)
    result.characteristic_polynomial =
        product_of(result.characteristic_polynomial, polynomial_of(module));
  return result;
}

Vector p_curvature_polynomial(const Term& term, long prime, Symbol theta) {
  const Layers layers(term);
  std::optional<Vector> result =
      p_curvature_polynomial(OreModule(layers.module.ring(), Matrix()), prime, theta);
  for (const OreModule& module : layers.modules) {
    const std::optional<Vector> own = p_curvature_polynomial(module, prime, theta);
    result = own && result ? std::optional(product_of(*result, *own)) : std::nullopt;
  }
  if (!result)
    result = p_curvature_polynomial(generic_solution(telescope(term).op.expand()).module(), prime,
                                    theta);
  if (!result)
    throw Unsupported(std::to_string(prime) + " divides the telescoper's leading coefficient");
  for (RationalFunction& c : *result) {
    std::vector<Polynomial> digits = c.numerator().coefficients(theta);
    for (Polynomial& digit : digits) digit = Integer(digit.leading_integer() % prime);
    c = Polynomial::from_coefficients(digits, theta);
  }
  return *result;
}

}  // namespace oremod
