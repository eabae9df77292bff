#include <set>

#include <oremod/oremod.hpp>

#include <oremod/factor/detail/degree_bound.hpp>
#include <oremod/ore/detail/indicial.hpp>
#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

std::multiset<long> leaf_orders(const FactoredOperator& tree) {
  std::multiset<long> orders;
  if (tree.kind() == FactoredOperator::Kind::leaf) orders.insert(tree.order());
  for (const FactoredOperator& child : tree.children()) orders.merge(leaf_orders(child));
  return orders;
}

Operator irreducible_operator(Random& random, long order) {
  while (true) {
    Vector coefficients;
    for (long i = 0; i <= order; ++i)
      coefficients.emplace_back(Polynomial(Symbol("n")) * random.between(0, 4) +
                                random.between(1, 9));
    Operator op(shift_ring(), std::move(coefficients));
    if (factor(op).irreducible == std::vector{true}) return op;
  }
}

TEST(Factor, SplitsRandomProductsIntoTheSameOrders) {
  for (const long seed : seeds(12)) {
    Random random(seed);
    std::multiset<long> orders;
    Operator product = Operator::one(shift_ring());
    for (long left = random.between(5, 8); left > 0;) {
      const long order = std::min(left, random.between(2, 4));
      product = product * irreducible_operator(random, order);
      orders.insert(order);
      left -= order;
    }
    SCOPED_TRACE(product.to_string());
    const Factorization found = factor(product);
    EXPECT_EQ(found.tree.expand(), primitive_part(product));
    EXPECT_EQ(leaf_orders(found.tree), orders);
    EXPECT_EQ(found.irreducible, std::vector(orders.size(), true));
  }
}

TEST(Factor, RandomRightFactorsKeepTheDegreeBound) {
  long bounded = 0;
  const std::vector<long> all = seeds(300);
  for (const long seed : all) {
    Random random(seed);
    const Ring ring = seed % 2 == 0 ? shift_ring() : q_ring();
    const Shift& sigma = *ring.shift();
    const auto factor_at = [&] {
      const long offset = random.between(-6, 6);
      return sigma.q() ? 1 - sigma.point(offset) * sigma.variable() * random.between(1, 2)
                       : RationalFunction(sigma.variable()) * random.between(1, 2) + offset;
    };
    const auto draw = [&] {
      Vector coefficients(random.between(2, 4));
      for (RationalFunction& c : coefficients) {
        c = sigma.q() ? pow(sigma.point(1), random.between(0, 3)) : random.between(1, 5);
        for (long i = random.between(0, 2); i > 0; --i)
          c *= random.one_in(4) ? sigma.variable() : factor_at();
      }
      return Operator(ring, coefficients);
    };
    // The solutions of the right factor are multiples of a polynomial, which raises its degree.
    const Operator hidden(ring, {(factor_at() * factor_at() * factor_at()).inverse()});
    const Operator right = primitive_part(draw() * hidden);
    const Operator whole = primitive_part(seed % 3 == 0 ? lclm(draw(), right) : draw() * right);
    if (const auto bound = detail::right_factor_degree_bound(whole)) {
      EXPECT_GE(*bound, detail::degree_of(right)) << whole.to_string();
      ++bounded;
    }
  }
  EXPECT_GT(bounded, std::ssize(all) * 3 / 4);
}

TEST(Factor, SplitsTheLeavesOfATree) {
  const FactoredOperator tree = lclm({parse_operator("(S^2-n)*(S-n)"), parse_operator("S^2-S-n")}) *
                                FactoredOperator(parse_operator("(n*S-1)*(S^2+n*S+2)*(n+3)"));
  const Factorization found = factor_leaves(tree);
  EXPECT_EQ(found.tree.expand(), tree.expand());
  EXPECT_EQ(leaf_orders(found.tree), (std::multiset<long>{1, 1, 2, 2, 2}));
}

TEST(Factor, GivesAModulesSubmodules) {
  const OreModule module = generic_solution(parse_operator("(S^3-n*S-1)*(S^2-n)*(S-2)")).module();
  const ModuleFactorization found = factor_module(module);
  EXPECT_TRUE(found.is_complete);
  std::multiset<long> steps;
  long below = 0;
  for (const Submodule& part : found.series) {
    const long dimension = static_cast<long>(part.dimension());
    steps.insert(dimension - std::exchange(below, dimension));
  }
  EXPECT_EQ(steps, (std::multiset<long>{1, 2, 3}));
}

}  // namespace
}  // namespace oremod::testing
