#include <oremod/modules/functions/telescoping_module.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

TEST(Term, KnowsItsShiftQuotients) {
  const Symbol k("k");
  EXPECT_EQ(Term::parse("binomial(n,k)*x^k").shift_quotient(k).expand(), function("x*(n-k)/(k+1)"));
  EXPECT_EQ(Term::parse("binomial(n,k)+binomial(n,k+1)")
                .ratio_to(Term::parse("binomial(n+1,k+1)"))
                ->expand(),
            1);
  EXPECT_EQ(Term::parse("qpochhammer(a,q^2,k)*q^(k*(k-1)/2)").shift_quotient(k).expand(),
            function("(1-a*q^(2*k))*q^k"));
  EXPECT_FALSE(Term::parse("q^k*binomial(n,k)").q());
  EXPECT_TRUE(Term::parse("1/(1-q^k)").q());
}

TEST(Term, PointsAtWhatIsNotHypergeometric) {
  const auto read = [](const std::string& text) { Term::parse(text); };
  EXPECT_EQ(culprit<InputError>("n*2^(k^2)", read), "2^(k^2)");
  EXPECT_EQ(culprit<InputError>("factorial(n*k)", read), "n*k");
  EXPECT_EQ(culprit<InputError>("2^k+3^k", read), "3^k");
  EXPECT_EQ(culprit<InputError>("n/(k-k)", read), "(k-k)");
  EXPECT_EQ(culprit<Unsupported>("k*qbinomial(n,k,q)", read), "k");
  EXPECT_EQ(culprit<LimitExceeded>("binomial(10^9*n,k)", read), "10^9*n");
}

TEST(TelescopingModule, SendsEveryDifferenceToZero) {
  const Symbol k("k");
  for (const long seed : seeds(150)) {
    Random random(seed);
    const std::string text = seed % 4 == 0 ? random.q_term() : random.term();
    SCOPED_TRACE(text);
    const Term term = Term::parse(text);
    if (term.is_zero()) continue;
    const Shift sigma = term.shift(k);
    const RationalFunction f =
        random.function(sigma.variable()) /
        (RationalFunction(sigma.variable()) * term.shift(Symbol("n")).variable() + 3);
    const Term difference = term * Factored(sigma(f) * term.shift_quotient(k).expand() - f);
    EXPECT_TRUE(TelescopingModule(difference).class_of(difference).is_zero());
  }
}

TEST(TelescopingModule, CountsOnlyTruePoles) {
  const auto orbits = [](const char* text) {
    return TelescopingModule(Term::parse(text)).pole_orbits();
  };
  EXPECT_TRUE(orbits("binomial(n,k)/(k+1)").empty());
  EXPECT_EQ(orbits("binomial(n,k)/(k+1)^2").size(), 1);
  EXPECT_EQ(orbits("binomial(n,k)/((n+2*k)^2+1)").at(0).dimension(), 4);
  EXPECT_THROW(orbits("binomial(n,k)/(n*k+1)"), NoTelescoper);
}

}  // namespace
}  // namespace oremod::testing
