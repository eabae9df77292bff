#include <oremod/factor/factor.hpp>

#include <algorithm>

#include <oremod/factor/detail/adjoint.hpp>
#include <oremod/factor/detail/degree_bound.hpp>
#include <oremod/factor/detail/factor_search.hpp>
#include <oremod/factor/detail/horizontal.hpp>
#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/factor/detail/p_curvature.hpp>
#include <oremod/factor/solutions.hpp>
#include <oremod/modules/composition.hpp>
#include <oremod/modules/eigenspace.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/ore/euclid.hpp>

namespace oremod {
namespace {

/// Past this order the module of dimension r² takes too long to be tried unasked.
constexpr long most_for_eigenring = 10;

/// Proper right factors whose LCLM has the sum of their orders; empty if a search finds none.
using Factors = std::vector<Operator>;

Factored singularities(const Operator& a) {
  return Factored(a.coefficients().front()) * Factored(a.leading_coefficient());
}

Factors first_order_on_the_right(const Operator& a) {
  Factors result;
  for (const auto& [quotient, multiples] : hypergeometric_solutions(a)) {
    for (const RationalFunction& y : multiples)
      result.push_back(Operator(a.ring(), {-quotient.expand() * a.ring().sigma(y), y}));
  }
  return result;
}

Factors first_order_on_the_left(const Operator& a) {
  const std::vector<detail::FirstIntegrals> integrals = detail::first_integrals(a);
  return integrals.empty() ? Factors() : Factors{integrals[0].operators[0]};
}

/// The endomorphisms of a module are the elements of M ⊗ M* that S fixes.
Factors by_eigenring(const Operator& a) {
  const ModuleElement one = generic_solution(a);
  const OreModule& module = one.module();

  std::vector<ModuleMap> maps;
  for (const Vector& entries : detail::horizontal_vectors(tensor_product(module, dual(module)),
                                                          singularities(a), {.known_count = 1})) {
    std::vector<Vector> rows;
    for (auto row = entries.begin(); row != entries.end(); row += a.order())
      rows.emplace_back(row, row + a.order());
    maps.emplace_back(module, module, Matrix::from_rows(rows));
  }
  Factors result;
  for (const Eigenspace& part : eigenspaces(module, maps))
    result.push_back(annihilator(part.project(one)));
  if (result.size() > 1) return result;
  // A map with one eigenvalue still gives a factor, through the image of its nilpotent part.
  for (const ModuleMap& map : maps) {
    RationalFunction trace;
    for (long i = 0; i < a.order(); ++i) trace += map.matrix()(i, i);
    Operator factor = annihilator(map(one) - trace / a.order() * one);
    if (factor.order() > 0 && factor.order() < a.order()) return {std::move(factor)};
  }
  return {};
}

class Splitter {
 public:
  FactoredOperator split(const Operator& given) {
    const Operator a = primitive_part(given);
    const Factors factors = right_factors(a);
    if (factors.empty()) return a;
    std::vector<FactoredOperator> parts;
    for (const Operator& each : factors) parts.push_back(split(each));
    FactoredOperator right = lclm(std::move(parts));
    if (right.order() == a.order()) return right;
    return split(right_divide(a, right.value()).quotient) * right;
  }

  /// The tree times a function, up to a left factor, with every leaf split.
  FactoredOperator refine(const FactoredOperator& tree, RationalFunction scale) {
    if (tree.kind() == FactoredOperator::Kind::leaf) {
      const FactoredOperator parts = split(tree.leaf() * Operator(tree.ring(), {scale}));
      return parts.kind() == tree.kind() ? FactoredOperator(parts.leaf(), tree.origin()) : parts;
    }
    std::vector<FactoredOperator> parts;
    if (tree.kind() == FactoredOperator::Kind::lclm) {
      for (const FactoredOperator& child : tree.children()) parts.push_back(refine(child, scale));
      return lclm(std::move(parts));
    }
    FactoredOperator result = Operator::one(tree.ring());
    for (auto child = tree.children().rbegin(); child != tree.children().rend(); ++child) {
      const FactoredOperator part = refine(*child, scale);
      scale = child->leading_coefficient() * tree.ring().sigma(scale, child->order()) /
              part.leading_coefficient();
      result = part * result;
    }
    return result;
  }

  void list_leaves(const FactoredOperator& tree, std::vector<bool>& irreducible) const {
    if (tree.kind() == FactoredOperator::Kind::leaf)
      irreducible.push_back(std::ranges::find(proved_, tree.leaf()) != proved_.end());
    for (const FactoredOperator& child : tree.children()) list_leaves(child, irreducible);
  }

 private:
  Factors right_factors(const Operator& a) {
    if (!a.ring().shift()) return {};
    if (a.order() > 1 && a.coefficients().front().is_zero()) return {Operator::generator(a.ring())};
    std::set<long> possible = detail::possible_factor_orders(a);
    const auto bound = possible.empty() ? std::nullopt : detail::right_factor_degree_bound(a);
    if (bound.value_or(0) < 0) possible.clear();
    Factors found;
    // A search that passes a limit proves nothing, but the others may still succeed.
    const auto completes = [&](const std::function<Factors(const Operator&)>& search) {
      try {
        if (found.empty()) found = search(a);
        return true;
      } catch (const LimitExceeded&) {
        return false;
      }
    };
    if (possible.contains(1) && completes(first_order_on_the_right)) possible.erase(1);
    if (possible.contains(a.order() - 1) && completes(first_order_on_the_left))
      possible.erase(a.order() - 1);
    if (!possible.empty() && a.order() <= most_for_eigenring) completes(by_eigenring);
    completes([&](const Operator& op) {
      if (possible.empty()) return Factors();
      const auto [factor, is_complete] = detail::right_factor_by_lone_singularity(op);
      if (!factor && is_complete) possible.clear();
      return factor ? Factors{*factor} : Factors();
    });
    for (const long order : std::set(possible)) {
      completes([&](const Operator& op) {
        const auto [factor, is_complete] = detail::right_factor_of_order(op, order, bound);
        if (!factor && is_complete) possible.erase(order);
        return factor ? Factors{*factor} : Factors();
      });
    }
    if (found.empty() && possible.empty() && a.order() > 0) proved_.push_back(a);
    return found;
  }

  std::vector<Operator> proved_;
};

/// Right factors of a tree, each of which divides the next by an operator that is one of its
/// leaves.
std::vector<Operator> rising_factors(const FactoredOperator& tree) {
  if (tree.kind() == FactoredOperator::Kind::leaf) return {tree.leaf()};
  std::vector<Operator> result;
  Operator below = Operator::one(tree.ring());
  const bool is_product = tree.kind() == FactoredOperator::Kind::product;
  for (auto child = tree.children().rbegin(); child != tree.children().rend(); ++child) {
    for (const Operator& part : rising_factors(*child))
      result.push_back(is_product ? part * below : lclm(part, below));
    below = is_product ? child->value() * below : result.back();
  }
  return result;
}

}  // namespace

Factorization factor(const Operator& a) {
  detail::shift_of(a);
  detail::enforce(detail::polynomial_part_limit, a.order());
  return factor_leaves(a);
}

Factorization factor_leaves(const FactoredOperator& tree) {
  Splitter splitter;
  Factorization result{splitter.refine(tree, 1), {}};
  splitter.list_leaves(result.tree, result.irreducible);
  return result;
}

// The blocks of the connection split the module for nothing, and keep the operators small.
ModuleFactorization factor_module(const OreModule& module) {
  ModuleFactorization result{{}, true};
  for (const std::vector<std::size_t>& block : diagonal_blocks(module)) {
    const ModuleElement generator =
        detail::cyclic_vector(subquotient(module.zero(), block).module());
    const auto [tree, irreducible] = factor(annihilator(generator));
    result.is_complete = result.is_complete && std::ranges::count(irreducible, false) == 0;
    std::vector<Operator> factors = rising_factors(tree);
    factors.insert(factors.begin(), Operator::one(module.ring()));
    for (auto right = factors.rbegin(); right != factors.rend(); ++right) {
      const Submodule part = Submodule::generated_by(generator.module(), {(*right)(generator)});
      EchelonBasis basis = result.series.empty() ? EchelonBasis() : result.series.back().basis();
      bool has_grown = false;
      for (const Vector& own : part.basis().vectors) {
        Vector v(module.dimension());
        for (std::size_t i = 0; i < block.size(); ++i) v[block[i]] = own[i];
        has_grown = basis.insert(std::move(v)) || has_grown;
      }
      if (has_grown) result.series.emplace_back(detail::Unchecked{}, module, std::move(basis));
    }
  }
  return result;
}

Vector characteristic_polynomial(const Operator& a) {
  const Symbol x = detail::shift_of(a).variable();
  const std::vector<Polynomial> coefficients =
      detail::clear_denominators(a.coefficients()).numerators;
  long degree = 0;
  for (const Polynomial& c : coefficients) degree = std::max(degree, c.degree(x));
  Vector top;
  for (const Polynomial& c : coefficients) top.emplace_back(c.coefficient(x, degree));
  return primitive_part(Operator(a.ring(), std::move(top))).coefficients();
}

}  // namespace oremod
