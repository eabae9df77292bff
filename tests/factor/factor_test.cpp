#include <oremod/factor/detail/degree_bound.hpp>
#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/factor/factor.hpp>
#include <oremod/factor/solutions.hpp>
#include <oremod/ore/euclid.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

Operator killing(const RationalFunction& f, const Ring& ring,
                 const RationalFunction& quotient = 1) {
  return {ring, {-quotient * ring.sigma(f), f}};
}

void collect_orders(const FactoredOperator& tree, std::multiset<long>& orders) {
  if (tree.kind() == FactoredOperator::Kind::leaf) orders.insert(tree.order());
  for (const FactoredOperator& child : tree.children()) collect_orders(child, orders);
}

void expect_irreducible_factors(const Operator& a, const std::multiset<long>& wanted) {
  SCOPED_TRACE(a.to_string());
  const Factorization found = factor(a);
  std::multiset<long> orders;
  collect_orders(found.tree, orders);
  EXPECT_EQ(orders, wanted);
  EXPECT_EQ(found.tree.expand(), primitive_part(a));
  EXPECT_EQ(found.irreducible, std::vector<bool>(wanted.size(), true));
}

TEST(Solutions, PlantedOnesAreFound) {
  for (const long seed : seeds(40)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Ring ring = seed % 3 == 0 ? q_ring() : shift_ring();
    const Symbol x = ring.shift()->variable();
    const RationalFunction y = random.function(x) / ring.sigma(random.function(x), 3) / x;
    const RationalFunction quotient = (RationalFunction(x) + 5) * random.function(x) * Symbol("a");
    const Operator a =
        random.op(ring, x, 1) * lclm(killing(y, ring), killing(random.function(x), ring, quotient));

    const Vector rational = rational_solutions(a);
    ASSERT_FALSE(rational.empty());
    for (const RationalFunction& each : rational) EXPECT_TRUE(!each.is_zero() && a(each).is_zero());
    std::size_t count = 0;
    for (const auto& [ratio, multiples] : hypergeometric_solutions(a)) {
      count += multiples.size();
      for (const RationalFunction& each : multiples)
        EXPECT_TRUE(right_divide(a, killing(each, ring, ratio.expand())).remainder.is_zero());
    }
    EXPECT_GE(count, 2);

    const RationalFunction noise = random.function(x);
    const Vector right{noise, a(y * y) - 3 * noise};
    const auto solutions = rational_solutions(a, right);
    EXPECT_GT(solutions.size(), rational.size());
    for (const auto& [c, solution] : solutions)
      EXPECT_EQ(a(solution), c[0] * right[0] + c[1] * right[1]);
  }
}

TEST(Solutions, PolynomialsOfAnExceptionalDegreeAreFound) {
  const Vector found = polynomial_solutions(parse_operator("n*S-(n+20)"));
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].numerator().degree(Symbol("n")), 20);
  EXPECT_TRUE(polynomial_solutions(parse_operator("(n+20)*S-n")).empty());
}

TEST(Solutions, OfASystemAreFound) {
  const Symbol n("n");
  for (const long seed : seeds(15)) {
    Random random(seed);
    const Operator a = random.op(shift_ring(), n, 2);
    const OreModule module = direct_sum(
        {generic_solution(a).module(), generic_solution(parse_operator("S-1")).module()});
    const ModuleElement y =
        module.element({random.function(n), random.function(n), random.function(n)});
    const std::vector<ModuleElement> right{module.basis_element(0),
                                           y.step() - y + module.basis_element(0)};
    const auto solutions = rational_solutions(module, right);
    ASSERT_GE(solutions.size(), 2);
    EXPECT_FALSE(solutions.back().constants[1].is_zero());
    for (const auto& [c, solution] : solutions)
      EXPECT_EQ(solution.step() - solution, c[0] * right[0] + c[1] * right[1]);
  }
}

Polynomial abramovs_denominator(Polynomial first, Polynomial last, Symbol n) {
  Polynomial result = 1;
  for (long h = 10; h >= 0; --h) {
    const Polynomial common = gcd(last, first.translate(n, h));
    last = last / common;
    first = first / common.translate(n, -h);
    for (long i = 0; i <= h; ++i) result *= common.translate(n, -i);
  }
  return result;
}

// Proposition 4.5 of Garoufalidis and Sun is Abramov's construction after a common factor Q̂ of the
// shifted coefficients Qᵢ is taken out. It prints Q̂ without Q₀, which must be a misprint, since it
// goes on to divide Q₀ by Q̂.
TEST(Solutions, TheDenominatorBoundIsAtLeastAsSharpAsThePublishedOnes) {
  const Symbol n("n");
  for (const long seed : seeds(200)) {
    Random random(seed);
    std::vector<Polynomial> c(3, 1);
    for (Polynomial& each : c) {
      for (long i = random.between(1, 4); i > 0; --i) each *= Polynomial(n) + random.between(-3, 3);
    }
    const Polynomial last = c[2].translate(n, -2);
    const Polynomial common = gcd(gcd(c[0], c[1].translate(n, -1)), last);
    const Polynomial abramov = abramovs_denominator(c[0], last, n);
    const Polynomial paper = common * abramovs_denominator(c[0] / common, last / common, n);
    const RationalFunction ours =
        detail::valuation_bound(c, Factored(), Shift(n)).solution.expand();
    EXPECT_TRUE(exact_quotient(abramov, paper)) << seed;
    EXPECT_TRUE((ours * paper).denominator().is_constant()) << seed;
  }
}

TEST(Factor, SplitsAndProvesIrreducibility) {
  const Operator franel = parse_operator("(n+2)^2*S^2-(7*n^2+21*n+16)*S-8*(n+1)^2");
  const Operator other = parse_operator("S^2-n*S-a");
  expect_irreducible_factors(franel, {2});
  expect_irreducible_factors(parse_operator("S^3-n*S-1"), {3});
  expect_irreducible_factors(parse_operator("(S-n)*(S-2)*(n*S-1)*S"), {1, 1, 1, 1});
  expect_irreducible_factors(parse_operator("S-n") * franel, {1, 2});
  expect_irreducible_factors(franel * parse_operator("S-n"), {1, 2});
  expect_irreducible_factors(lclm(franel, other), {2, 2});
  expect_irreducible_factors(other * franel, {2, 2});
  expect_irreducible_factors(lclm(parse_operator("S^3-n"), parse_operator("S^3-n*S-1")), {3, 3});
  expect_irreducible_factors(parse_operator("(S^2-q^n)*(S-q^n-1)", q_ring()), {1, 2});
  expect_irreducible_factors(
      lclm(parse_operator("S^2-q^n", q_ring()), parse_operator("S^2-S-q^n", q_ring())), {2, 2});
}

TEST(Factor, NeverCallsAReducibleOperatorIrreducible) {
  const Symbol n("n");
  for (const long seed : seeds(30)) {
    Random random(seed);
    const Operator right = random.op(shift_ring(), n, random.between(1, 3));
    const Operator a = random.op(shift_ring(), n, random.between(1, 3)) * right;
    const Factorization found = factor(a);
    EXPECT_EQ(found.tree.expand(), primitive_part(a));
    EXPECT_NE(found.irreducible, std::vector<bool>{true}) << a.to_string();
  }
}

TEST(Factor, TheDegreeBoundHoldsOfPlantedRightFactors) {
  const Ring ring = shift_ring();
  const Operator apery = parse_operator("(n+2)^3*S^2-(2*n+3)*(17*n^2+51*n+39)*S+(n+1)^3");
  for (const long seed : seeds(30)) {
    Random random(seed);
    const long gap = random.between(1, 25);
    // Its solution is a polynomial of degree `gap`, which the moved factor then carries.
    const Operator first = parse_operator("(n+1)*S-n-1-" + std::to_string(gap));
    const Operator a = primitive_lclm(
        {apery * Operator(ring, {random.function(Symbol("n"))}), first, parse_operator("S-3")});
    const Operator planted = primitive_lclm({first, parse_operator("S-3")});
    EXPECT_GE(detail::right_factor_degree_bound(a).value(),
              planted.leading_coefficient().numerator().degree(Symbol("n")));
  }
  // Each polynomial p of degree 5 gives the right factor p·S − σ(p).
  EXPECT_GE(detail::right_factor_degree_bound(parse_operator("(S-1)^6")).value(), 5);
}

}  // namespace
}  // namespace oremod::testing
