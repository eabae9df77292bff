#include <oremod/ore/arith/factored.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

/// A product of linear factors, and of shifts of one irreducible polynomial of a high degree.
Factored long_product(Random& random, long count) {
  const Polynomial n = Symbol("n");
  Factored result(random.between(1, 9));
  for (long i = 0; i < count; ++i)
    result *= Factored(n * random.between(1, 300) + random.between(-900, 900));
  if (random.one_in(2))
    result *=
        Factored::of_irreducible(pow(n + random.between(-3, 3), 25) * 3 + 2, random.between(1, 2));
  return result;
}

TEST(Polynomial, LongRandomProductsFactorAndCancel) {
  for (const long seed : seeds(30)) {
    Random random(seed);
    const Factored common = long_product(random, random.between(0, 60));
    const Factored above = common * long_product(random, random.between(0, 5));
    const Factored below = common * long_product(random, random.between(0, 40));
    EXPECT_EQ(Factored(above.expand()), above);
    EXPECT_EQ(above.expand() / below.expand(), (above / below).expand());
  }
}

TEST(RationalFunction, SubstitutesALinearFormAsIfItWereTyped) {
  const auto with = [](const std::string& x) {
    return function("(4*" + x + "^3*a-2*" + x + "+6)/((" + x + "+3)^2*(3*" + x + "-a)^2)");
  };
  for (const std::string value : {"m", "(-n)", "(6*n+3)", "((2*m-7)/4)", "(a-3)", "(n+m)", "(5/2)"})
    EXPECT_EQ(with("n").substitute(Symbol("n"), function(value)), with(value)) << value;
}

}  // namespace
}  // namespace oremod::testing
