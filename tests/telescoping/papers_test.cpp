// The examples of Abramov and Le, and of Mohammed and Zeilberger.
#include <oremod/telescoping/analyze.hpp>
#include <oremod/telescoping/antidifference.hpp>
#include <oremod/telescoping/verify.hpp>
#include <oremod/telescoping/zeilberger.hpp>

#include <numeric>
#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

Operator expect_bound_and_order(const std::string& text, long bound, long order) {
  SCOPED_TRACE(text);
  const Term term = Term::parse(text);
  const Telescoper found = zeilberger(term);
  EXPECT_EQ(abramov_le_bound(term), bound);
  EXPECT_EQ(found.op.order(), order);
  EXPECT_TRUE(verify(term, found.op.value(), found.certificates));
  EXPECT_EQ(telescope(term).op.expand(), found.op.expand());
  return found.op.expand();
}

TEST(AbramovLe, Example1) {
  EXPECT_EQ(expect_bound_and_order("1/((5*n+2*k+1)*(-3*n+5*k+5))", 5, 6),
            parse_operator("(31*n+181)*S^6+(31*n+150)*S^5-(31*n+26)*S-(31*n-5)"));
}

TEST(AbramovLe, Example2) {
  expect_bound_and_order("1/((n-9*k-2)*factorial(2*n+k+3))", 9, 10);
  expect_bound_and_order("1/((n+k+1)*factorial(n+5*k+2))", 1, 6);
  expect_bound_and_order("1/(3*n+7*k+1)", 7, 7);
}

TEST(AbramovLe, Example3) {
  expect_bound_and_order("binomial(2*n-2*k,n-k)*binomial(2*k,k)/((2*k-1)*(n-8*k+1))", 8, 8);
}

TEST(AbramovLe, Example4) {
  const Term term = Term::parse("binomial(2*n,2*k)/(n*k+1)");
  EXPECT_FALSE(has_telescoper(term));
  EXPECT_THROW(zeilberger(term), NoTelescoper);
}

// The paper does not list its ten random terms. These have their shape, with μ = b₁ and, as in its
// Table 3, an order that exceeds μ by |b₂|.
TEST(AbramovLe, Example5) {
  for (const long seed : seeds(10)) {
    Random random(seed);
    const long b1 = random.between(7, 10);
    const long a1 = b1 == 10 ? 3 : b1 == 9 ? 2 : -3;
    const long b2 = seed % 2 == 0 ? 1 : -2;
    const auto form = [&](long a, long b) {
      return "(" + std::to_string(a) + "*n+(" + std::to_string(b) + ")*k+" +
             std::to_string(seed % 3 + 1) + ")";
    };
    expect_bound_and_order("1/(" + form(a1, b1) + "*factorial" + form(1, b2) + ")", b1,
                           b1 + std::abs(b2));
  }
}

TEST(AbramovLe, Example6) {
  for (const std::string j : {"1", "3"}) {
    for (long b = 1; b <= 5; ++b) {
      const auto pole = [&](const std::string& k) {
        return "(n-" + std::to_string(b) + "*" + k + "-2)";
      };
      const auto summable = [&](const std::string& k) {
        return "1/((n*" + k + "-1)*" + pole(k) + "^" + j + "*factorial(2*n+" + k + "+3))";
      };
      const std::string rest = "1/(" + pole("k") + "*factorial(2*n+k+3))";
      EXPECT_EQ(
          expect_bound_and_order(summable("(k+1)") + "-" + summable("k") + "+" + rest, b, b + 1),
          telescope(Term::parse(rest)).op.expand());
    }
  }
}

TEST(AbramovLe, EachImprovementCanBeSwitchedOff) {
  const Term term =
      Term::parse("binomial(n,k)/(n+2*k+1)+binomial(n,k+1)/(k+n+4)-binomial(n,k)/(k+n+3)");
  const Operator wanted = telescope(term).op.expand();
  for (int switches = 0; switches < 8; ++switches) {
    const Telescoper found =
        zeilberger(term, {switches % 2 == 1, switches / 2 % 2 == 1, switches / 4 == 1});
    EXPECT_EQ(found.op.expand(), wanted);
    EXPECT_TRUE(verify(term, wanted, found.certificates));
  }
}

TEST(MohammedZeilberger, TheBoundsAreSharp) {
  for (const auto& [text, bound] : std::vector<std::pair<std::string, long>>{
           {"1/(pochhammer(1,k)*pochhammer(1,n-k))", 1},
           {"q^(k*(k-1)/2)/(qpochhammer(q,q,k)*qpochhammer(q,q,n-k))", 1},
           // The printed bound is 0 here, for want of a generic z, and order 0 would mean summable.
           {"qbinomial(k,k,q)", 1},
           {"pochhammer(a,n+2*k)*z^k/(pochhammer(c,k)*pochhammer(d,n-k))", 3},
           {"qpochhammer(a,q,n+k)*z^k/(qpochhammer(c,q,k)*qpochhammer(d,q,n-k))", 2}}) {
    const Term term = Term::parse(text);
    EXPECT_EQ(mohammed_zeilberger_bound(term), bound) << text;
    EXPECT_EQ(telescope(term).op.order(), bound) << text;
    EXPECT_EQ(simplified_zeilberger(term).op.order(), bound) << text;
  }
  EXPECT_THROW(simplified_zeilberger(Term::parse("binomial(n,k)/((n+k)^2+1)")), Unsupported);
}

TEST(Telescope, GivesPublishedOperators) {
  EXPECT_EQ(telescope(Term::parse("binomial(n,k)^2*binomial(n+k,k)^2")).op.expand(),
            parse_operator("(n+2)^3*S^2-(2*n+3)*(17*n^2+51*n+39)*S+(n+1)^3"));
  EXPECT_EQ(telescope(Term::parse("binomial(n,k)^3")).op.expand(),
            parse_operator("(n+2)^2*S^2-(7*n^2+21*n+16)*S-8*(n+1)^2"));
  EXPECT_EQ(telescope(Term::parse("qbinomial(n,k,q)")).op.expand(),
            parse_operator("S^2-2*S+1-q^(n+1)", q_ring()));
}

TEST(Antidifference, DecidesSummability) {
  const std::vector<Symbol> k{Symbol("k")};
  EXPECT_EQ(gosper(Term::parse("k*factorial(k)", k))->expand(), function("1/k"));
  EXPECT_EQ(gosper(Term::parse("binomial(2*k,k)/4^k", k))->expand(), function("2*k"));
  EXPECT_EQ(gosper(Term::parse("q^k/qpochhammer(q,q,k)", k))->expand(), function("(1-q^k)/q^k"));
  EXPECT_FALSE(gosper(Term::parse("factorial(k)", k)));
  const Decomposition parts = additive_decomposition(Term::parse("1/k+1/(k+5)^2-1/(k+2)^2", k));
  EXPECT_EQ(
      (parts.remainder.expand() * function("1/k+1/(k+5)^2-1/(k+2)^2")).denominator().degree(k[0]),
      1);
}

TEST(Verify, AcceptsTheShorterCertificateFromAnEigenspace) {
  for (const char* text : {"binomial(n,k)^6", "(-1)^k*binomial(2*n,k)^5", "qbinomial(n,k,q)^3"}) {
    const Term term = Term::parse(text);
    const Telescoper split = telescope(term, {Method::factored, false, true});
    const Telescoper whole = telescope(term, {Method::reduction, false, true});
    EXPECT_TRUE(verify(term, split.op.value(), split.certificates)) << text;
    EXPECT_LT(split.certificates[0].summands().size(), whole.certificates[0].summands().size())
        << text;
  }
}

TEST(Verify, RejectsWrongOperatorsAndCertificates) {
  const Term term = Term::parse("binomial(n,k)");
  const Certificate right(function("k/(k-n-1)"), {});
  EXPECT_TRUE(verify(term, parse_operator("S-2"), {right}));
  EXPECT_FALSE(verify(term, parse_operator("S-3"), {right}));
  EXPECT_FALSE(verify(term, parse_operator("S-2"), {right.scaled(2)}));
  EXPECT_FALSE(verify(term, parse_operator("0"), {Certificate()}));
}

}  // namespace
}  // namespace oremod::testing
