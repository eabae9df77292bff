#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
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

TEST(RationalFunction, TakesAnIntegerAsIfItWereTyped) {
  const auto with = [](const std::string& x) {
    return function("(4*" + x + "^30-2*" + x + "^7+" + x + "^2)/(" + x + "^3+5)");
  };
  for (const std::string value : {"0", "1", "(-7)", "(10^30)"})
    EXPECT_EQ(with("n").substitute(Symbol("n"), function(value)), with(value)) << value;
}

TEST(Polynomial, LongQuotientsAndContentsAreExact) {
  const Polynomial n = Symbol("n");
  const Polynomial a = Symbol("a");
  const Polynomial divisor = pow(7 * n - 100, 60);
  const Polynomial quotient = pow(n + 3, 70) - n;
  EXPECT_EQ(exact_quotient(divisor * quotient, divisor), quotient);
  EXPECT_FALSE(exact_quotient(divisor * quotient + 1, divisor));
  EXPECT_FALSE(exact_quotient(divisor * quotient, divisor * 2));

  // The two shortest share more than all do.
  const std::vector<Polynomial> rests{(n + 1) * a, 0, (n + 1) * (a + 2), pow(n + a + 1, 70)};
  std::vector<Polynomial> all = rests;
  for (Polynomial& p : all) p *= n + 2 * a;
  EXPECT_EQ(detail::remove_content(all), n + 2 * a);
  EXPECT_EQ(all, rests);
}

TEST(PrimePower, DividesAsLongDivisionDoes) {
  const Symbol k("k");
  const RationalFunction f = function("((k+2*n+1)^20+k^17*n-3)/(n+5)");
  for (const std::string text : {"k+3", "n-k+1", "3*n-2*k", "n*k+1", "k"}) {
    for (const long order : {3, 12, 13, 21}) {
      const Polynomial prime = function(text).numerator();
      const detail::PolynomialDivision expected = detail::divide(f, pow(prime, order), k);
      const detail::PrimePower modulus(prime, order, k);
      EXPECT_EQ(modulus.quotient(f), expected.quotient) << text << order;
      EXPECT_EQ(modulus.remainder(f), expected.remainder) << text << order;
      EXPECT_EQ(modulus.divide(f).quotient, expected.quotient) << text << order;
    }
  }
}

}  // namespace
}  // namespace oremod::testing
