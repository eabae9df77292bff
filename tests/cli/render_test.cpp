#include <nlohmann/json.hpp>

#include <gtest/gtest.h>

#include <oremod/cli/jobs/operator_json.hpp>
#include <oremod/cli/render.hpp>

namespace oremod::testing {
namespace {

TEST(WriteJson, PrintsADeferredLeafAsAnyOther) {
  const Polynomial n = Symbol("n");
  const Polynomial large = pow(n + 1, 400) + Polynomial(Integer(1) << 300'000);
  const FactoredOperator tree =
      FactoredOperator(Operator(shift_ring(), {large, 0, n, -large, large, {large, n}}),
                       "from a test") *
      FactoredOperator(Operator(shift_ring(), {n, 1}));
  std::vector<FactoredOperator> deferred;
  const cli::Json result = cli::to_json(tree, false, &deferred);
  ASSERT_EQ(deferred.size(), 1);
  std::string text;
  cli::write_json(
      result, [&](std::string_view piece) { text += piece; }, &deferred);
  EXPECT_TRUE(cli::Json::parse(text) == cli::to_json(tree, false));
}

}  // namespace
}  // namespace oremod::testing
