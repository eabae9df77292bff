#include <unistd.h>

#include <atomic>
#include <filesystem>

#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/modular/black_box.hpp>
#include <oremod/ore/modular/detail/lane_field.hpp>
#include <oremod/ore/modular/detail/lift.hpp>
#include <oremod/ore/modular/detail/long_text.hpp>
#include <oremod/ore/modular/detail/modular.hpp>
#include <oremod/telescoping/telescope.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

using Residues = std::vector<std::uint64_t>;

std::vector<Symbol> box_symbols() {
  return {Symbol("a"), Symbol("b")};
}

/// Of integers of 200 bits, plus small multiples of a and b.
Matrix seeded_matrix(long seed) {
  Random random(seed);
  const std::size_t size = random.between(1, 4);
  Matrix result(size, size);
  for (std::size_t i = 0; i < size * size; ++i) {
    RationalFunction& entry = result(i / size, i % size);
    entry = Integer((Integer(random.between(1, 999)) << 190) + random.between(0, 999));
    for (const Symbol x : box_symbols()) entry += RationalFunction(x) * random.between(-2, 2);
  }
  return result;
}

/// The determinant and 1, times a factor that is no rational function.
BlackBox determinant_box(long seed) {
  return [a = seeded_matrix(seed)](std::uint64_t prime, const Residues& values) -> Residues {
    const detail::PrimeField field(prime);
    detail::RandomPoint point(field);
    for (std::size_t i = 0; i < 2; ++i) point.set(box_symbols()[i], values.at(i));
    std::vector<Residues> rows;
    for (const Vector& column : a.columns()) {
      rows.emplace_back();
      for (const RationalFunction& entry : column) rows.back().push_back(point.value(-entry));
    }
    const std::uint64_t factor = (values[0] ^ values[1]) % 1'000 + 1;
    return {field.multiply(field.characteristic_polynomial(rows)[0], factor), factor};
  };
}

std::vector<Polynomial> determinant_and_one(long seed) {
  return {determinant(seeded_matrix(seed)).numerator(), 1};
}

TEST(BlackBox, GivesTheDeterminant) {
  for (const long seed : seeds(12))
    EXPECT_EQ(reconstruct(box_symbols(), determinant_box(seed)), determinant_and_one(seed)) << seed;
}

TEST(BlackBox, MayPassOverHalfOfAllPrimesAndPoints) {
  for (const long seed : seeds(6)) {
    const BlackBox box = determinant_box(seed);
    const auto choosy = [&](std::uint64_t prime, const Residues& point) {
      if (prime % 3 == 1 || (point[0] + point[1]) % 2 == 0) throw Unlucky();
      return box(prime, point);
    };
    EXPECT_EQ(reconstruct(box_symbols(), choosy), determinant_and_one(seed)) << seed;
  }
}

TEST(BlackBox, IsRefusedIfItStandsForNoVector) {
  const auto zero = [](std::uint64_t prime, const Residues& /*point*/) {
    return Residues{0, prime};
  };
  EXPECT_THROW(reconstruct({}, zero), Unlucky);
  EXPECT_THROW(reconstruct(box_symbols(), zero), Unlucky);
  const auto noise = [](std::uint64_t /*prime*/, const Residues& /*point*/) {
    return Residues{detail::random_source()(), 1};
  };
  EXPECT_THROW(reconstruct({}, noise), LimitExceeded);
  EXPECT_THROW(reconstruct({Symbol("a"), Symbol("a")}, noise), InputError);
  EXPECT_THROW(reconstruct({}, "never defined", ""), InputError);
}

/// Answers in this process, and garbles every third reply.
struct LocalRanks : Ranks {
  explicit LocalRanks(std::size_t size = 3) : requests(size) {}

  std::size_t count() const override { return requests.size(); }
  void send(std::size_t rank, const std::string& request) override {
    EXPECT_EQ(std::exchange(requests.at(rank), request), "");
  }
  std::string receive(std::size_t rank) override {
    std::string reply = serve(std::exchange(requests.at(rank), {}));
    if (++replies % 3 == 0) reply[reply.size() / 2] ^= 1;
    return reply;
  }

  std::vector<std::string> requests;
  long replies = 0;
};

TEST(Ranks, LiftTheirSlicesOfAVector) {
  std::vector<Integer> planted(70'000, 1);
  for (std::size_t i = 0; i + 1 < planted.size(); ++i)
    planted[i] = (Integer(i % 7) - 3) * (Integer(i) << (i % 300));
  for (const std::size_t size : {1, 9}) {
    detail::ProjectiveLift lift;
    for (const detail::Word prime : detail::PrimeSupply().next(12)) {
      const detail::PrimeField field(prime);
      detail::Words residues;
      for (const Integer& value : planted) residues.push_back(field.reduce(value));
      lift.add(detail::ProjectiveLift::prepare(prime, field.scale(residues, prime / 3)));
    }
    LocalRanks ranks(size);
    EXPECT_TRUE(lift.result(&ranks) == planted);
    EXPECT_GT(ranks.replies, 1);
  }
}

TEST(Ranks, WritePiecesThatAddUpToTheText) {
  const Polynomial a = Symbol("a");
  const Polynomial power = Symbol::power(Symbol("q"), Symbol("n"));
  const std::vector<Polynomial> all{pow(a - 3 * power + 1, 25), 0, -1, pow(1 - a, 150) - 2 * a};
  std::vector<const Polynomial*> addresses;
  std::vector<std::string> expected;
  for (const Polynomial& p : all) {
    addresses.push_back(&p);
    expected.push_back(p.to_string());
  }
  for (const std::size_t size : {0, 2, 9}) {
    LocalRanks ranks(size);
    use_ranks(&ranks);
    const auto refuse = [](std::size_t /*i*/, std::string_view /*piece*/) {
      throw Stopped("full");
    };
    EXPECT_THROW(detail::write_in_pieces(addresses, refuse, 1), Stopped);
    for (const std::size_t bytes : {1, 500, 100'000}) {
      std::vector<std::string> texts(all.size());
      detail::write_in_pieces(
          addresses, [&](std::size_t i, std::string_view piece) { texts.at(i) += piece; }, bytes);
      EXPECT_EQ(texts, expected);
    }
    use_ranks(nullptr);
    EXPECT_EQ(ranks.replies > 0, size > 0);
  }
}

class NamedBox : public ::testing::Test {
 protected:
  void SetUp() override {
    define_black_box("determinant", [&](std::string_view bytes) -> BlackBox {
      return [&, box = determinant_box(std::stol(std::string(bytes)))](std::uint64_t prime,
                                                                       const Residues& point) {
        if (--budget < 0) throw Stopped("the budget is spent");
        return box(prime, point);
      };
    });
  }

  void TearDown() override {
    use_ranks(nullptr);
    std::filesystem::remove_all(folder);
  }

  /// Returns how often the box was called.
  long expect_determinant(long seed, long most_calls = 1'000'000) {
    budget = most_calls;
    EXPECT_EQ(reconstruct(box_symbols(), "determinant", std::to_string(seed)),
              determinant_and_one(seed));
    return most_calls - budget;
  }

  std::atomic<long> budget = 0;
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("oremod-box-" + std::to_string(getpid()));
};

TEST_F(NamedBox, ResumesFromItsOwnCheckpoints) {
  Runner runner;
  runner.threads = 1;
  const RunScope scope(runner);
  const long whole = expect_determinant(3);
  runner.checkpoint_folder = folder;
  EXPECT_THROW(expect_determinant(3, whole * 3 / 4), Stopped);
  EXPECT_LT(expect_determinant(3), whole * 2 / 3);
  const long again = expect_determinant(3);
  EXPECT_LT(again, whole / 3);
  EXPECT_GT(expect_determinant(4), again);
}

TEST_F(NamedBox, SharesTheRanksWithTheLibrary) {
  const Term term = Term::parse("binomial(n,k)^18");
  const Operator alone = telescope(term).op.value();
  LocalRanks ranks;
  use_ranks(&ranks);
  EXPECT_EQ(telescope(term).op.value(), alone);
  EXPECT_GT(std::exchange(ranks.replies, 0), 0);
  EXPECT_EQ(reconstruct(box_symbols(), determinant_box(3)), determinant_and_one(3));
  EXPECT_EQ(ranks.replies, 0);
  expect_determinant(3);
  EXPECT_GT(ranks.replies, 2);
}

}  // namespace
}  // namespace oremod::testing
