#include <oremod/oremod.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

Integrand integrand(const std::string& text) {
  return {Expression::parse(text), Symbol("n"), Symbol("x")};
}

TEST(Integral, GivesClassicalRecurrences) {
  for (const auto& [text, op] : std::vector<std::pair<std::string, std::string>>{
           {"x^n*exp(-x)", "S-n-1"},
           {"x^(n+a)*(1-x)^b/n!", "(n+1)*(n+a+b+2)*S-(n+a+1)"},
           {"x^n*exp(-x^2)", "2*S^2-n-1"},
           {"(1+x+x^2)^n/x^(n+1)", "(n+2)*S^2-(2*n+3)*S-3*(n+1)"},
           {"(x^2-1)^n/(2^n*(x-t)^(n+1))", "(n+2)*S^2-(2*n+3)*t*S+n+1"},
           {"x^n/(1+x^2)", "S^2+1"},
           {"x^n*(n+x)", "1"}}) {
    EXPECT_EQ(integrand(text).telescoper().expand(), primitive(op)) << text;
  }
}

TEST(Integral, SplitsByPolesAndSymmetries) {
  EXPECT_EQ(integrand("(1+x+x^2)^n/(x^n*(x-2))").telescoper().kind(),
            FactoredOperator::Kind::product);
  for (const char* text : {"(2+x)*((1-x^5)/(1-x))^n/x^(2*n+1)", "(x^2*(1-x)^2+3*x*(1-x)+1)^n*x"})
    EXPECT_EQ(integrand(text).telescoper().kind(), FactoredOperator::Kind::lclm) << text;
}

// A certificate is checked exactly, by differentiation.
TEST(Integral, RandomTelescopersHaveCertificates) {
  for (const long seed : seeds(40)) {
    Random random(seed);
    std::string text = random.pick({"1", "x", "(n+x^3)", "1/(x+2)", "1/(x^2+3)^2", "1/x^2"});
    text += "*" + random.pick({"(1+x)", "(1+x+x^2)", "((1-x)/(1+x))", "(x+1/x)", "(x*(1-x))", "2"});
    text += random.pick({"^n", "^(-n)", "^(2*n+1/2)"});
    text += random.pick({"", "", "*exp(x)", "*exp(1/x)", "*sqrt(1-4*x)", "*x^n", "*(1+x)^a"});
    SCOPED_TRACE(text);
    const Integrand term = integrand(text);
    const Operator op = term.telescoper().expand();
    EXPECT_EQ(op, term.telescoper(true).leaf());
    EXPECT_NO_THROW(term.certificate(op));
    if (op.order() > 0) {
      EXPECT_THROW(term.certificate(op + Operator::one(op.ring())), InputError);
    }
  }
}

TEST(Integral, PointsAtWhatIsNoIntegrand) {
  EXPECT_EQ(culprit<Unsupported>("x^n*exp(n*x)", integrand), "exp(n*x)");
  EXPECT_EQ(culprit<Unsupported>("(1+x)*x^(n^2)", integrand), "x^(n^2)");
}

}  // namespace
}  // namespace oremod::testing
