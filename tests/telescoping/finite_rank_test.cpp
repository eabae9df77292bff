#include <oremod/oremod.hpp>

#include <support/checks.hpp>
#include <support/oracle.hpp>

namespace oremod::testing {
namespace {

/// The value at one n and one k.
Rational at_point(const std::string& text, long n, long k) {
  return value_at("sum(" + text + ",k," + std::to_string(k) + "," + std::to_string(k) + ")", n)
      .value();
}

TEST(FiniteRank, TelescopersAndCertificatesHoldForTheValues) {
  for (const std::string text :
       {"binomial(n,k)^2*harmonic(k)", "binomial(n,k)^3*fibonacci(k)",
        "binomial(n,k)*legendre(k,x)", "binomial(n,k)*harmonic(k,2)/(n+2*k+1)",
        "binomial(n,k)*floor(k/2)"}) {
    SCOPED_TRACE(text);
    const FiniteRankSummand summand(Expression::parse(text), {Symbol("n"), Symbol("k")});
    const Operator op = summand.telescoper().value();
    EXPECT_EQ(primitive_part(op), summand.telescoper(true).leaf());
    const std::string g = "(" + summand.certificate(op) + ")*(" + text + ")";
    Rational left;
    for (long i = 0; i <= op.order(); ++i)
      left += value_at(op.coefficients()[i], 17) * at_point(text, 17 + i, 3);
    EXPECT_EQ(left, at_point(g, 17, 4) - at_point(g, 17, 3));
  }
}

TEST(FiniteRank, AHarmonicNumberGivesAProduct) {
  const FiniteRankSummand summand(Expression::parse("binomial(n,k)^3*harmonic(k)"),
                                  {Symbol("n"), Symbol("k")});
  EXPECT_EQ(summand.telescoper().kind(), FactoredOperator::Kind::product);
}

TEST(FiniteRank, SumsIndefinitely) {
  const auto parts = [](const std::string& text) {
    return FiniteRankSummand(Expression::parse(text), {Symbol("k")}).antidifference();
  };
  for (const std::string text : {"k*harmonic(k)", "k*fibonacci(k)", "harmonic(k)^2"}) {
    const std::string g = "(" + parts(text).certificate + ")*(" + text + ")";
    EXPECT_EQ(parts(text).remainder, "0");
    EXPECT_EQ(at_point(g, 0, 4) - at_point(g, 0, 3), at_point(text, 0, 3)) << text;
  }
  EXPECT_NE(parts("fibonacci(k)/k").remainder, "0");
}

}  // namespace
}  // namespace oremod::testing
