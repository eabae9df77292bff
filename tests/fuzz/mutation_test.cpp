#include <gtest/gtest.h>

#include <fstream>

#include <fuzz/readers.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

TEST(Readers, SurviveMutatedInput) {
  std::vector<std::string> corpus;
  std::ifstream file(OREMOD_CORPUS);
  for (std::string line; std::getline(file, line);) {
    std::ranges::replace(line, '|', '\n');
    corpus.push_back(line);
  }
  ASSERT_FALSE(corpus.empty());
  for (const std::string& line : corpus) EXPECT_TRUE(feed_readers(line)) << line;
  for (const long seed : seeds(3'000)) {
    Random random(seed);
    std::string text = random.pick(corpus);
    for (long edits = random.between(1, 3); edits > 0; --edits) {
      const std::string donor = random.pick(corpus);
      const long from = random.between(0, std::ssize(donor) - 1);
      const std::string piece = random.one_in(8)
                                    ? std::string(1, static_cast<char>(random.between(0, 255)))
                                    : donor.substr(from, random.between(0, 6));
      const long at = random.between(0, std::ssize(text));
      text.replace(at, random.between(0, 4), piece);
    }
    EXPECT_NO_THROW(feed_readers(text)) << text;
  }
}

}  // namespace
}  // namespace oremod::testing
