#include <set>

#include <oremod/oremod.hpp>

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
