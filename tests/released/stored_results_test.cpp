#include <gtest/gtest.h>

#include <filesystem>

#include <support/command.hpp>

namespace oremod::testing {
namespace {

TEST(Released, ResultsOfFormatOneStillVerify) {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(OREMOD_RELEASED "/format1")) {
    const Outcome outcome = run({"verify", file.path()});
    EXPECT_EQ(outcome.status, 0) << file.path() << outcome.output << outcome.errors;
    ++count;
  }
  EXPECT_GE(count, 20);
}

}  // namespace
}  // namespace oremod::testing
