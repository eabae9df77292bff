#include <cmath>

#include <oremod/oremod.hpp>

#include <support/checks.hpp>
#include <support/oracle.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

constexpr const char* apery = "sum(binomial(n,k)^2*binomial(n+k,k)^2,k,0,n)";

Sequence least(const std::string& sum) {
  return minimal(sequence_of(read_sum(Expression::parse(sum)))).sequence;
}

TEST(Sequence, IsClosedUnderItsOperations) {
  const Sequence f(parse_operator("S^2-S-1"), {0, 1});
  const Sequence c = least("binomial(2*n,n)*(n-3)");
  const Sequence mixed = interlace({f * c, f - c.shifted(2)});
  for (long n = 0; n < 20; ++n) {
    EXPECT_EQ(mixed(2 * n), value_at("fibonacci(n)*binomial(2*n,n)*(n-3)", n).value());
    EXPECT_EQ(mixed(2 * n + 1), value_at("fibonacci(n)-binomial(2*n+4,n+2)*(n-1)", n).value());
  }
  EXPECT_TRUE(f * f + f.shifted(1) * f.shifted(1) == f.section(2, 1));
  EXPECT_FALSE(f * f == f.section(2, 0));
  EXPECT_EQ(minimal(mixed.section(2, 1) + c.shifted(2)).sequence.op(), f.op());
  EXPECT_THROW(Sequence(parse_operator("S^2-S-1"), {0}), InputError);
}

TEST(Sequence, DropsACommonFactorOverANumberField) {
  const RationalFunction n = function("n");
  const RationalFunction root = evaluate("sqrt(2)").exact();
  const RationalFunction common = (n + root) * (n * n - 2);
  const Sequence a(Operator(shift_ring(), {-common * (n + 1), pow(n * n - 2, 2)}), {1});
  EXPECT_EQ(a.op(), primitive_part(Operator(shift_ring(), {-(n + 1), n - root})));
}

TEST(FarTerm, AgreesWithDirectSummation) {
  for (const char* sum : {apery, "sum((n-5)*(n-40)*binomial(n,k)^2,k,0,n)", "sum(1/k,k,1,n)",
                          "sum(binomial(n,k)*x^k/(k+1),k,0,n)"}) {
    for (const long n : {0, 5, 6, 41, 150})
      EXPECT_EQ(value_at(far_term(least(sum), n), 0), value_at(sum, n)) << sum << " " << n;
  }
}

TEST(FarTerm, StepsOverMultiplesOfItsModulus) {
  const Integer exact = value_at(apery, 200)->get_num();
  for (const long modulus : {2, 7, 1000, 1'000'003})
    EXPECT_EQ(far_term(least(apery), 200, modulus), exact % modulus);
  EXPECT_THROW(far_term(least("sum(1/k,k,1,n)"), 7, 7), InputError);
}

TEST(Asymptotics, MatchPublishedConstants) {
  const double pi = std::acos(-1.0);
  const AsymptoticTerm growth = asymptotics(least(apery)).at(0);
  EXPECT_NEAR(std::stod(growth.base), std::pow(1 + std::sqrt(2.0), 4), 1e-10);
  EXPECT_EQ(growth.exact_exponent, "-3/2");
  EXPECT_NEAR(std::stod(growth.constant),
              std::pow(1 + std::sqrt(2.0), 2) / std::pow(2, 2.25) / std::pow(pi, 1.5), 1e-12);

  const AsymptoticTerm derangements = asymptotics(least("sum((-1)^k*n!/k!,k,0,n)")).at(0);
  EXPECT_EQ(derangements.factorial_power, 1);
  EXPECT_NEAR(std::stod(derangements.constant), std::exp(-1.0), 1e-12);
  EXPECT_EQ(asymptotics(least("sum(1/k,k,1,n)")).at(0).log_power, 1);
  EXPECT_EQ(asymptotics(least("sum(binomial(n,k)/k!,k,0,n)")).at(0).stretch, "2*n^(1/2)");
  EXPECT_EQ(asymptotics(least("sum((-1)^k*binomial(n,k)^2,k,0,n)")).size(), 2);
}

TEST(GeneratingFunction, SatisfiesItsEquation) {
  const Symbol x("x");
  constexpr long length = 30;
  for (const char* sum : {apery, "sum(binomial(n,k)/(n+k),k,0,n)", "sum((n-2)*k!,k,0,n)"}) {
    for (const bool exponential : {false, true}) {
      const Sequence a = least(sum);
      RationalFunction series;
      for (long n = a.start(); n < length; ++n)
        series += pow(RationalFunction(x), n) *
                  value_at(sum + std::string(exponential ? "/n!" : ""), n).value();
      const Operator op = differential_equation(a, x, exponential);
      EXPECT_GE(op(series).numerator().valuation(x), length - op.order()) << sum;
    }
  }
}

TEST(Desingularize, RemovesOnlyApparentSingularities) {
  for (const char* text : {"(n-5)*S-(n-4)", "(n^2+1)*S-2*(n^2+2*n+2)"}) {
    const Operator longer = desingularize(parse_operator(text));
    EXPECT_TRUE(longer.leading_coefficient().as_integer()) << text;
    EXPECT_TRUE(right_divide(longer, parse_operator(text)).remainder.is_zero());
  }
  EXPECT_EQ(desingularize(parse_operator("(n+1)*S-1")), primitive("(n+1)*S-1"));
}

TEST(Guess, FindsAperysRecurrenceOnlyFromEnoughTerms) {
  Terms terms;
  for (long n = 0; n < 12; ++n) terms.values.push_back(value_at(apery, n).value());
  EXPECT_FALSE(guess_recurrence(terms));
  for (long n = 12; n < 30; ++n) terms.values.push_back(value_at(apery, n).value());
  const GuessedRecurrence found = guess_recurrence(terms).value();
  EXPECT_EQ(found.op, primitive("(n+2)^3*S^2-(2*n+3)*(17*n^2+51*n+39)*S+(n+1)^3"));
  EXPECT_GT(found.spare_terms, 10);
  terms.values.back() += 1;
  EXPECT_NE(guess_recurrence(terms).value_or(GuessedRecurrence{-found.op, 0}).op, found.op);
}

TEST(Guess, ReadsListsAndBFiles) {
  const Terms file = Terms::parse("# A comment\n3 1\n4\t-2\n\n5 7\n");
  EXPECT_EQ(file.first, 3);
  EXPECT_EQ(file.values, (std::vector<Rational>{1, -2, 7}));
  EXPECT_EQ(Terms::parse("1, 1/2,\n3, ...").values, (std::vector<Rational>{1, Rational(1, 2), 3}));
  EXPECT_EQ(culprit<InputError>("1, 2, x, 4", Terms::parse), "x");
  EXPECT_THROW(Terms::parse("1, 2/0"), InputError);
}

}  // namespace
}  // namespace oremod::testing
