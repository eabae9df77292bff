#include <oremod/factor/right_factor.hpp>
#include <oremod/factor/symmetry.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/telescoping/analyze.hpp>
#include <oremod/telescoping/antidifference.hpp>
#include <oremod/telescoping/verify.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

void expect_decomposition(const Term& term) {
  const Decomposition parts = additive_decomposition(term);
  EXPECT_TRUE(verify_decomposition(term, parts.certificate, parts.remainder));
  const std::optional<Certificate> classic = gosper(term);
  EXPECT_EQ(classic.has_value(), parts.summable());
  EXPECT_TRUE(!classic || verify_decomposition(term, *classic, {}));
}

void expect_analysis(const Term& term, const Analysis& analysis, long order) {
  EXPECT_LE(abramov_le_bound(term), analysis.lower_bound);
  EXPECT_LE(analysis.lower_bound, order);
  EXPECT_LE(order, analysis.upper_bound);
  EXPECT_LE(analysis.upper_bound, mohammed_zeilberger_bound(term).value_or(analysis.upper_bound));
  const TelescopingModule module(term);
  std::vector<std::size_t> dimensions;
  for (const Eigenspace& part :
       eigenspaces(module.polynomial_submodule(), automorphisms(module.polynomial_submodule())))
    dimensions.push_back(part.dimension());
  std::ranges::sort(dimensions, std::greater());
  EXPECT_EQ(analysis.eigenspaces, dimensions);
}

void expect_agreement(const std::string& text, long highest_order) {
  SCOPED_TRACE(text);
  const Term term = Term::parse(text);
  expect_decomposition(term);
  if (!has_telescoper(term)) {
    EXPECT_THROW(telescope(term), NoTelescoper);
    EXPECT_THROW(telescope(term, {Method::zeilberger}), NoTelescoper);
    return;
  }
  const Analysis analysis = analyze(term);
  // Large answers in several symbols take minutes to expand.
  if (!term.q() && analysis.upper_bound > 5 && Expression::parse(text).free_symbols().size() > 3)
    return;
  const Operator wanted = telescope(term).op.expand();
  expect_analysis(term, analysis, wanted.order());
  EXPECT_EQ(telescope(term, {Method::reduction}).op.expand(), wanted);
  // Certificates and the classic methods take seconds beyond this.
  if (wanted.order() > highest_order) return;
  for (const Method method :
       {Method::factored, Method::reduction, Method::zeilberger, Method::simplified}) {
    if (method == Method::simplified && !mohammed_zeilberger_bound(term)) continue;
    const Telescoper found = telescope(term, {method, false, true});
    EXPECT_TRUE(verify(term, found.op.value(), found.certificates)) << static_cast<int>(method);
    if (method == Method::simplified) {
      EXPECT_TRUE(right_divide(found.op.value(), wanted).remainder.is_zero());
    } else {
      EXPECT_EQ(found.op.expand(), wanted);
    }
  }
}

TEST(Differential, MethodsAgreeOnRandomTerms) {
  for (const long seed : seeds(150)) expect_agreement(Random(seed).term(), 6);
}

TEST(Differential, MethodsAgreeOnRandomQTerms) {
  for (const long seed : seeds(50)) expect_agreement(Random(seed).q_term(), 4);
}

TEST(Runner, ResultsDoNotDependOnTheThreads) {
  const Term term = Term::parse("binomial(n,k)^9/(n+2*k+1)");
  std::vector<Operator> results;
  for (const unsigned threads : {1, 2, 5}) {
    const Runner runner{threads, {}, false, {}, 1};
    const RunScope scope(runner);
    results.push_back(telescope(term, {.expand = true}).op.leaf());
    EXPECT_EQ(results.back(), results.front());
  }
}

TEST(Runner, ReportsAndStops) {
  Runner runner;
  runner.progress = [&](std::string_view /*step*/) { runner.cancelled = true; };
  const RunScope scope(runner);
  EXPECT_THROW(telescope(Term::parse("binomial(n,k)^40")), Stopped);
  runner.cancelled = false;
  runner.deadline = std::chrono::steady_clock::now();
  EXPECT_THROW(checkpoint(), Stopped);
}

TEST(HighPoles, OneOperatorReplacesFactorsThatSwell) {
  for (const char* text : {"binomial(n,k)^2/(n+k+1)^7", "binomial(n,k)^2/(2*n+3*k+1)^5",
                           "binomial(n,k)*binomial(a,k)/(n+k+1)^5"}) {
    const Term term = Term::parse(text);
    const TelescopingModule module(term);
    const ModuleElement h = module.class_of(term);
    const FactoredOperator right = right_factor(module, h);
    const FactoredOperator compact = telescope(term).op;
    EXPECT_EQ(without_poles(module, right, h), module.polynomial_submodule().restrict(right(h)))
        << text;
    EXPECT_GT(right.children().size(), 2) << text;
    EXPECT_LE(compact.children().size(), 2) << text;
    EXPECT_EQ(compact.expand(), annihilator(h)) << text;
  }
}

TEST(HighPoles, AreRemovedBeforeALowOneOnAnotherOrbit) {
  for (const char* text :
       {"binomial(n,k)^2/((n+k+1)^7*(2*n+k+1))", "binomial(n,k)*2^k/((n+2*k+1)^4*(3*n+k+1))"}) {
    const Term term = Term::parse(text);
    const TelescopingModule module(term);
    const ModuleElement h = module.class_of(term);
    EXPECT_EQ(telescope(term).op.expand(), annihilator(h)) << text;
  }
}

TEST(HighPoles, AMuchSmallerExpansionReplacesTheTree) {
  const Term term = Term::parse("binomial(n,k)^4*binomial(n+k,k)^3/(2*n+k+1)^6");
  EXPECT_EQ(telescope(term).op.kind(), FactoredOperator::Kind::leaf);
}

}  // namespace
}  // namespace oremod::testing
