#include <oremod/oremod.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

void expect_invariants_of_telescoper(const std::string& text) {
  SCOPED_TRACE(text);
  const Term term = Term::parse(text);
  if (term.is_zero() || !has_telescoper(term)) return;
  const Operator op = telescope(term).op.expand();
  EXPECT_EQ(invariants(term).characteristic_polynomial, characteristic_polynomial(op));
  const auto has_parameters = [](const Symbol x) { return x != Symbol("n") && x != Symbol("k"); };
  if (std::ranges::none_of(Expression::parse(text).free_symbols(), has_parameters)) {
    EXPECT_EQ(p_curvature_polynomial(term, 23),
              p_curvature_polynomial(generic_solution(op).module(), 23));
  }
}

TEST(Invariants, EqualThoseOfRandomTelescopers) {
  for (const long seed : seeds(40)) expect_invariants_of_telescoper(Random(seed).term());
}

TEST(Invariants, ComeFromCriticalPointsForBinomialPowers) {
  for (const char* text : {"binomial(n,k)^6", "binomial(n,k)^7", "(2*k-n)*binomial(n,k)^5",
                           "binomial(n,k)^3*binomial(n+k,k)^2*x^k"}) {
    EXPECT_EQ(invariants(Term::parse(text)).source, Invariants::Source::critical_points) << text;
    expect_invariants_of_telescoper(text);
  }
  // The roots are (1+ζ)³ for the cube roots of unity: 8, and −1 twice.
  EXPECT_EQ(invariants(Term::parse("binomial(n,k)^3")).eigenspaces,
            (std::vector<Vector>{{-8, -7, 1}, {1, 1}}));
  EXPECT_EQ(invariants(Term::parse("binomial(n,k)^101")).characteristic_polynomial.size(), 52);
}

TEST(Invariants, ThePCurvatureOfATermIsItsNorm) {
  // Modulo 7, the product of n + a over a period is θ + a⁷ − a, and that of n² + 1 is θ² + 4.
  const auto of = [](const char* text) {
    return p_curvature_polynomial(generic_solution(parse_operator(text)).module(), 7);
  };
  EXPECT_EQ(of("S-3*(n+1)"), (Vector{function("4*theta"), 1}));
  EXPECT_EQ(of("(n^2+1)*S+1"), (Vector{1, function("theta^2+4")}));
  EXPECT_EQ(of("7*S+1"), std::nullopt);
  EXPECT_THROW(p_curvature_polynomial(Term::parse("binomial(n,k)"), 6), InputError);
}

}  // namespace
}  // namespace oremod::testing
