#include <oremod/oremod.hpp>

#include <support/checks.hpp>

namespace oremod::testing {
namespace {

TEST(Composition, FollowsTheBlocksOfAConnection) {
  const OreModule module(shift_ring(), matrix({{"0", "1", "n", "0"},
                                               {"0", "2", "0", "0"},
                                               {"1", "n", "1", "0"},
                                               {"0", "1", "0", "n+1"}}));
  std::vector<std::vector<std::size_t>> blocks = diagonal_blocks(module);
  EXPECT_EQ(blocks.back(), std::vector<std::size_t>{1});
  std::ranges::sort(blocks);
  EXPECT_EQ(blocks, (std::vector<std::vector<std::size_t>>{{0, 2}, {1}, {3}}));
  for (const Submodule& part : composition_series(module)) {
    for (const Vector& v : part.basis().vectors)
      EXPECT_TRUE(part.contains(module.element(v).step()));
  }
  const FactoredOperator tree = factored_annihilator(module.basis_element(1));
  EXPECT_EQ(tree.kind(), FactoredOperator::Kind::product);
  EXPECT_EQ(tree.expand(), annihilator(module.basis_element(1)));
}

}  // namespace
}  // namespace oremod::testing
