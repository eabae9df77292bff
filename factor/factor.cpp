#include <oremod/factor/factor.hpp>

#include <algorithm>

#include <oremod/factor/detail/adjoint.hpp>
#include <oremod/factor/detail/degree_bound.hpp>
#include <oremod/factor/detail/horizontal.hpp>
#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/factor/detail/p_curvature.hpp>
#include <oremod/factor/solutions.hpp>
#include <oremod/modules/eigenspace.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/euclid.hpp>

namespace oremod {
namespace {

/// Past these orders the modules of dimension r² and r(r−1)/2 take too long to be tried unasked.
constexpr long most_for_eigenring = 10;
constexpr long most_for_exterior_square = 6;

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
  const OreModule dual(a.ring(), inverse(module.connection()).transposed());
  std::vector<ModuleMap> maps;
  for (const Vector& entries :
       detail::horizontal_vectors(tensor_product(module, dual), singularities(a))) {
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

/// The 2×2 minors of two solutions of a factor of order 2 are one hypergeometric term times
/// rational functions, and three of them are that factor's coefficients.
Factors second_order_on_the_right(const Operator& a) {
  const Matrix step = generic_solution(a).module().connection();
  std::vector<std::pair<long, long>> pairs;
  for (long j = 0; j < a.order(); ++j) {
    for (long i = 0; i < j; ++i) pairs.emplace_back(i, j);
  }
  Matrix square(pairs.size(), pairs.size());
  for (std::size_t row = 0; row < pairs.size(); ++row) {
    for (std::size_t column = 0; column < pairs.size(); ++column) {
      const auto [i, j] = pairs[row];
      const auto [s, t] = pairs[column];
      square(row, column) = step(i, s) * step(j, t) - step(i, t) * step(j, s);
    }
  }
  const Matrix dual = inverse(square).transposed();
  for (const auto& solutions :
       hypergeometric_solutions(annihilator(OreModule(a.ring(), square).basis_element(0)))) {
    const OreModule twisted(a.ring(), solutions.quotient.expand() * dual);
    const Factored zeros = pow(solutions.quotient, -1).poles(detail::shift_of(a).variable());
    for (const Vector& minors : detail::horizontal_vectors(twisted, singularities(a) * zeros)) {
      Operator factor(a.ring(), {minors[2], -minors[1], minors[0]});
      if (factor.order() == 2 && right_divide(a, factor).remainder.is_zero())
        return {std::move(factor)};
    }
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

  void list_leaves(const FactoredOperator& tree, std::vector<bool>& irreducible) const {
    if (tree.kind() == FactoredOperator::Kind::leaf)
      irreducible.push_back(std::ranges::find(proved_, tree.leaf()) != proved_.end());
    for (const FactoredOperator& child : tree.children()) list_leaves(child, irreducible);
  }

 private:
  Factors right_factors(const Operator& a) {
    if (a.order() > 1 && a.coefficients().front().is_zero()) return {Operator::generator(a.ring())};
    std::set<long> possible = detail::possible_factor_orders(a);
    if (!possible.empty() && detail::right_factor_degree_bound(a).value_or(0) < 0) possible.clear();
    Factors found;
    // A search that passes a limit proves nothing, but the others may still succeed.
    const auto completes = [&](Factors (*search)(const Operator&)) {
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
    if (possible.contains(2) && a.order() <= most_for_exterior_square)
      completes(second_order_on_the_right);
    if (found.empty() && possible.empty() && a.order() > 0) proved_.push_back(a);
    return found;
  }

  std::vector<Operator> proved_;
};

}  // namespace

Factorization factor(const Operator& a) {
  detail::shift_of(a);
  detail::enforce(detail::polynomial_part_limit, a.order());
  Splitter splitter;
  Factorization result{splitter.split(a), {}};
  splitter.list_leaves(result.tree, result.irreducible);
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
