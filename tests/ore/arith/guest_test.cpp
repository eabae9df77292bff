// The library inside another program.
#include <gtest/gtest.h>

#include <malloc.h>

#include <cfenv>
#include <thread>

#include <oremod/telescoping/sums/evaluate.hpp>
#include <oremod/telescoping/sums/recurrence.hpp>
#include <oremod/telescoping/telescope.hpp>

#include <support/checks.hpp>

namespace oremod::testing {
namespace {

TEST(Guest, AThreadLeavesNoCacheBehind) {
  const auto work = [] {
    std::thread([] { static_cast<void>(pow(function("10^30*n+1"), 9)); }).join();
  };
  work();
  const std::size_t before = mallinfo2().uordblks + mallinfo2().hblkhd;
  for (int i = 0; i < 20; ++i) work();
  EXPECT_LT(mallinfo2().uordblks + mallinfo2().hblkhd, before + 200'000);
}

TEST(Guest, TheRoundingModeIsTheCallersOwn) {
  const auto telescoper = [] {
    return telescope(Term::parse("binomial(n,k)^9"), {.expand = true}).op.value();
  };
  const Operator expected = telescoper();
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    std::fesetround(mode);
    const Operator found = telescoper();
    const int after = std::fegetround();
    std::fesetround(FE_TONEAREST);
    EXPECT_EQ(found, expected);
    EXPECT_EQ(after, mode);
  }
}

TEST(Guest, ThreadsWorkSideBySide) {
  const auto work = [] {
    return recurrence("sum(binomial(n,k)^2*sqrt(3)^k,k,0,n)").op.to_string() +
           evaluate("sum(1/(k^3+2),k,0,infinity)").real_part(40).low +
           recurrence("sum(binomial(n,k)^8,k,0,n)").op.to_string();
  };
  std::vector<std::string> results(3);
  {
    std::vector<std::jthread> threads;
    for (std::string& result : results) threads.emplace_back([&] { result = work(); });
  }
  EXPECT_EQ(results, std::vector(3, work()));
}

}  // namespace
}  // namespace oremod::testing
