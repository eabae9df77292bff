#include <oremod/sequences/minimal.hpp>
#include <oremod/telescoping/sums/prove.hpp>
#include <oremod/telescoping/sums/recurrence.hpp>

#include <support/checks.hpp>
#include <support/oracle.hpp>
#include <support/random.hpp>
#include <support/sums.hpp>

namespace oremod::testing {
namespace {

TEST(Recurrence, AgreesWithRandomSums) {
  for (const long seed : seeds(120))
    EXPECT_TRUE(expect_right_or_refused(Random(seed).sum(), 12)) << Random(seed).sum();
}

TEST(Recurrence, AgreesWithRandomQSums) {
  for (const long seed : seeds(16))
    EXPECT_TRUE(expect_right_or_refused(Random(seed).q_sum(), 4)) << Random(seed).q_sum();
}

TEST(Recurrence, AgreesWithRandomDoubleSums) {
  for (const long seed : seeds(40))
    EXPECT_TRUE(expect_right_or_refused(Random(seed).double_sum(), 8)) << Random(seed).double_sum();
}

TEST(Recurrence, AgreesWithRandomSumsOfFiniteRank) {
  for (const long seed : seeds(60)) {
    const std::string sum = Random(seed).finite_rank_sum();
    EXPECT_TRUE(expect_right_or_refused(sum, 8)) << sum;
  }
}

TEST(Recurrence, DropsWhatSumsToZero) {
  EXPECT_EQ(checked("sum(binomial(n,k)^7/(2*n+3*k),k,0,n)", 7).start, 1);
  EXPECT_FALSE(checked("sum(binomial(3*n,3*k)^2*binomial(3*n,3*k+1),k,0,n)", 5).searched_degree);
  EXPECT_EQ(checked("sum((-1)^k*binomial(n,k)*binomial(3*k,n),k,0,n)", 1).closed_form, "(-3)^n");
  EXPECT_EQ(checked("sum((-1)^k*binomial(n,k),k,0,n)", 0).valid_from, 1);
  checked(
      "sum(binomial(n,k)^3*x^k,k,0,n)-sum(binomial(n,j)^3*x^(n-j),j,0,n)+sum(binomial(n-k,k)*x^k,k,"
      "0,floor(n/2))",
      2);
}

TEST(Recurrence, ProvesPowersOfBinomialsMinimal) {
  for (long s = 1; s <= 12; ++s)
    EXPECT_FALSE(
        checked("sum(binomial(n,k)^" + std::to_string(s) + ",k,0,n)", (s + 1) / 2).searched_degree);
}

TEST(Recurrence, ProvesMinimalityWithFractionalSlopesAndWithQ) {
  for (const char* sum : {"sum((n-3*k)!/k!,k,0,floor(n/4))", "n!*sum((-1)^k/(4*k)!,k,0,floor(n/4))",
                          "sum(qbinomial(n,k,q)^2*qbinomial(n+k,k,q),k,0,n)"}) {
    EXPECT_FALSE(recurrence(sum).searched_degree) << sum;
  }
}

TEST(Recurrence, GivesValuesAtSingularIndices) {
  const Recurrence found = checked("sum((n-5)*binomial(n,k)^2,k,0,n)", 1);
  EXPECT_EQ(found.initial_values, (std::map<long, RationalFunction>{{0, -5}, {6, 924}}));
}

TEST(Recurrence, ShowsTheInhomogeneousForm) {
  EXPECT_EQ(checked("sum(1/k,k,1,n)", 2).inhomogeneous->right_sides,
            std::vector<std::string>{"1/(n+1)"});
  EXPECT_EQ(checked("sum(binomial(n,k),k,0,floor(n/3))", 4).inhomogeneous->right_sides.size(), 3);
  const std::string halved = "sum(sum(binomial(k-j-1,j+1)/(n+k+1),j,0,n),k,0,floor(n/2))";
  const Recurrence found = recurrence(halved);
  EXPECT_EQ(found.inhomogeneous.value().right_sides.size(), 4);
  expect_true_of(halved, found, 8);
}

TEST(Recurrence, ProvesALargeOneMinimalAtAValueOfItsParameter) {
  const std::string sum = "sum(binomial(3*n-k,n+2*k+1)*2^k*(n-2*k)*pochhammer(a,k),k,0,floor(n/2))";
  const Recurrence found = recurrence(sum);
  expect_true_of(sum, found, 4);
  EXPECT_EQ(found.searched_degree, std::nullopt);
  const Polynomial n = Symbol("n");
  const Operator padded = Operator(shift_ring(), {n + Polynomial(Symbol("a")), 1}) * found.op;
  const Sequence values = found.sequence();
  EXPECT_TRUE(minimal(Sequence(padded, found.valid_from, found.start, values)).sequence.op() ==
              found.op);
}

TEST(Recurrence, TakesRoundedBoundsOnEitherSide) {
  for (const char* range :
       {"floor(n/3),n", "ceil(n/3),n", "0,ceil((2*n-1)/3)", "0,n-floor(n/3)",
        "n-ceil(n/4),2*floor(n/2)", "floor((2-n)/2),floor(n/2)+1", "0,floor(n/2)+n/2"}) {
    const std::string sum = std::string("sum(binomial(n,k)*2^k,k,") + range + ")";
    SCOPED_TRACE(sum);
    expect_true_of(sum, recurrence(sum), 14);
  }
  const Sum natural =
      read_sum(Expression::parse("sum(binomial(k,2*n-5*k),k,0,floor(2*n/5))"), Symbol("n"));
  EXPECT_EQ(analyze(natural).period, 1);
}

TEST(Recurrence, TakesInfiniteBoundsWithFiniteSupport) {
  expect_true_of("sum(binomial(n,3*k),k,0,n)",
                 recurrence("sum(binomial(n,3*k),k,-infinity,infinity)"), 10);
  expect_true_of("sum(sum(binomial(n,k)*binomial(k,2*j),j,0,k),k,0,n)",
                 recurrence("sum(sum(binomial(n,k)*binomial(k,2*j),j,0,infinity),k,0,n)"), 10);
  EXPECT_EQ(recurrence("sum(binomial(n-2,k),k,0,infinity)").start, 2);
}

TEST(Recurrence, TakesInfiniteSumsOnlyIfTheyConverge) {
  EXPECT_EQ(recurrence("sum(binomial(n+k,k)/2^k,k,0,infinity)").closed_form, "2^(n+1)");
  EXPECT_EQ(recurrence("sum(binomial(k,n)/factorial(k),k,0,infinity)").op, primitive("(n+1)*S-1"));
  EXPECT_THROW(recurrence("sum(binomial(n+k,k)*2^k,k,0,infinity)"), Unsupported);
  const Expression series = Expression::parse("sum(binomial(n+k,k)*x^k,k,0,infinity)");
  EXPECT_THROW(recurrence(series), Unsupported);
  EXPECT_EQ(recurrence(read_sum(series, Symbol("n"), {}, {.formal = true})).op,
            primitive("(1-x)*S-1"));
}

TEST(Recurrence, NamesAPoleThatNeverLeavesTheRange) {
  for (const char* sum : {"sum(binomial(n,k)/(n-2*k),k,0,n)", "sum((k-2)/(k-2),k,0,n)",
                          "sum(factorial(n-2*k),k,0,n)", "sum(sum(1/(k-j),j,0,n),k,0,n)"}) {
    try {
      recurrence(sum);
      ADD_FAILURE() << sum;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(", k = "), std::string::npos) << error.what();
    }
  }
}

TEST(Recurrence, FollowsWallsInsideNestedSums) {
  for (const char* sum :
       {"sum(sum(binomial(n,j)*binomial(n,k),j,0,floor(k/2)),k,0,n)",
        "sum(sum(binomial(n-2*k,j),j,0,n),k,0,n)", "sum(sum(abs(k-2*j)*binomial(k,j),j,0,k),k,0,n)",
        "sum(sum(qbinomial(n,k,q)*qbinomial(k,j,q)*q^(j^2),j,0,k),k,0,n)"}) {
    EXPECT_TRUE(expect_right_or_refused(sum, 4)) << sum;
  }
}

TEST(Recurrence, TakesDefinedSequences) {
  Definitions pell;
  pell.add("p(m+2)=2*p(m+1)+p(m), p(0)=0, p(1)=1");
  const Sum sum = read_sum(pell.parse("sum(binomial(n,k)*p(k),k,0,n)"), Symbol("n"), pell);
  EXPECT_EQ(recurrence(sum).op, primitive("S^2-4*S+2"));
  EXPECT_EQ(sum(4), 48);
  EXPECT_THROW(pell.add("g(m+2)=g(m+1)*g(m), g(0)=1, g(1)=2"), InputError);
  EXPECT_THROW(pell.add("g(m+2)=g(m+1)+g(m), g(0)=1"), InputError);
}

TEST(Recurrence, ReadsCoefficientsAsResidues) {
  for (const auto& [coefficient, sum] : std::vector<std::pair<std::string, std::string>>{
           {"coeff((1+x+x^2)^n,x,n)", "sum(binomial(n,2*k)*binomial(2*k,k),k,0,n)"},
           {"[x^n] exp(x)*(1+x)^n", "sum(binomial(n,k)/factorial(k),k,0,n)"},
           {"coeff((1-sqrt(1-4*x))/(2*x),x,n)", "catalan(n)"},
           {"coeff((2+x)^(n-3),x,n)", "binomial(n-3,n)/8"},
           {"coeff((1+x)^n/(1-2*x),x,n-2)", "sum(binomial(n,k)*2^(n-2-k),k,0,n-2)"},
           {"coeff((n+x)*(1-x)^(a-n),x,2*n)", "n*binomial(a-n,2*n)-binomial(a-n,2*n-1)"},
           {"sum(binomial(n,k)*coeff((1+x+x^2)^k,x,k),k,0,n)", "binomial(2*n,n)"}}) {
    SCOPED_TRACE(coefficient);
    expect_true_of(sum, recurrence(coefficient), 8);
  }
  EXPECT_THROW(recurrence("coeff(sqrt(x)*(1+x)^n,x,n)"), Unsupported);
  EXPECT_THROW(recurrence("coeff(1/(1-n*x),x,n)"), Unsupported);
}

TEST(Recurrence, FindsZeroSumsBeforeAnyOperator) {
  const Expression sum = Expression::parse("sum(binomial(3*n,3*k)^2*binomial(3*n,3*k+1),k,0,n)");
  const SumAnalysis analysis = analyze(read_sum(sum));
  EXPECT_GT(analysis.zero_dimension, 0);
  EXPECT_EQ(analysis.upper_bound, 5);
  const Sequence kept = sequence_of(read_sum(sum, Symbol("n"), {}, {.zero_sums = false}));
  EXPECT_GT(kept.op().order(), 5);
  EXPECT_TRUE(kept == sequence_of(read_sum(sum)));
  // No symmetry explains why this one has order 1, where its telescoper has order 2.
  const Sum plain = read_sum(Expression::parse("sum((-1)^k*binomial(n,k)*binomial(3*k,n),k,0,n)"));
  EXPECT_EQ(analyze(plain).upper_bound, 1);
}

TEST(Prove, ProvesPauleAndSchneidersIdentities) {
  const std::vector<std::string> sides{"1", "0", "(-1)^n", "(-1)^n*binomial(2*n,n)",
                                       "(-1)^n*sum(binomial(n,k)^2*binomial(n+k,k),k,0,n)"};
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const std::string s = std::to_string(i + 1);
    const Proof proof = prove("sum((1+" + s + "*(n-2*k)*harmonic(k))*binomial(n,k)^" + s +
                              ",k,0,n) = " + sides[i] + (i == 1 ? "+binomial(0,n)" : ""));
    EXPECT_FALSE(proof.counterexample) << s;
  }
}

TEST(Prove, ProvesClassicalIdentities) {
  for (const char* identity :
       {"sum(binomial(n,k)^3,k,0,n) = sum(binomial(n,k)^2*binomial(2*k,n),k,0,n)",
        "sum(pochhammer(-n,k)*pochhammer(a,k)/(factorial(k)*pochhammer(c,k)),k,0,n) = "
        "pochhammer(c-a,n)/pochhammer(c,n)",
        "sum(k,k,1,n)^2 = sum(k^3,k,1,n)",
        // Andrews and Paule's, whose telescoper is 1, so that all of it lies on the boundary.
        "sum(sum(binomial(i+j,i)^2*binomial(4*n-2*i-2*j,2*n-2*i),i,0,n),j,0,n) = "
        "(2*n+1)*binomial(2*n,n)^2",
        // Strehl's, for the Apéry numbers, and Example 3.1 of Garoufalidis and Sun.
        "sum(binomial(n,k)*binomial(n+k,k)*sum(binomial(k,j)^3,j,0,k),k,0,n) = "
        "sum(binomial(n,k)^2*binomial(n+k,k)^2,k,0,n)",
        "sum(sum((-1)^(n+r+s)*binomial(n,r)*binomial(n,s)*binomial(n+r,r)*binomial(n+s,s)*binomial("
        "2*n-r-s,n),s,0,n),r,0,n) = sum(binomial(n,k)^4,k,0,n)",
        "sum(sum(sum(binomial(n,k)*binomial(k,j)*binomial(j,i),i,0,j),j,0,k),k,0,n) = 4^n"}) {
    EXPECT_FALSE(prove(identity).counterexample) << identity;
  }
}

TEST(Prove, ProvesQIdentities) {
  for (const char* identity :
       {// The q-binomial theorem, q-Vandermonde, q-Pfaff–Saalschütz, and finite Rogers–Ramanujan.
        "sum(qbinomial(n,k,q)*q^(k*(k-1)/2)*x^k,k,0,n) = qpochhammer(-x,q,n)",
        "sum(qbinomial(a,k,q)*qbinomial(b,n-k,q)*q^((a-k)*(n-k)),k,0,n) = qbinomial(a+b,n,q)",
        "sum(qpochhammer(q^(-n),q,k)*qpochhammer(a,q,k)*qpochhammer(b,q,k)*q^k/"
        "(qpochhammer(q,q,k)*qpochhammer(c,q,k)*qpochhammer(a*b*q^(1-n)/c,q,k)),k,0,n)"
        " = "
        "qpochhammer(c/a,q,n)*qpochhammer(c/b,q,n)/(qpochhammer(c,q,n)*qpochhammer(c/(a*b),q,n))",
        "sum(q^(k^2)/(qpochhammer(q,q,k)*qpochhammer(q,q,n-k)),k,0,n) = "
        "sum((-1)^k*q^(k*(5*k-1)/2)/(qpochhammer(q,q,n-k)*qpochhammer(q,q,n+k)),k,-n,n)"}) {
    EXPECT_FALSE(prove(identity).counterexample) << identity;
  }
}

TEST(Prove, FindsTheLeastCounterexample) {
  EXPECT_EQ(prove("sum(binomial(n,k),k,0,60) = 2^n").counterexample->n, 61);
  EXPECT_EQ(prove("sum(binomial(2*n,2*k),k,0,n) = 4^n/2").counterexample->n, 0);
  EXPECT_EQ(prove("sum(binomial(n,k),k,0,n) = 2^n+binomial(0,n-30)").counterexample->n, 30);
  EXPECT_EQ(prove("sum(binomial(n,k),k,0,n) = 2^n+binomial(n,25)").counterexample->n, 25);
  EXPECT_EQ(prove("sum(gamma(k+1/3),k,0,n) = gamma(n+2/3)").counterexample.value().n, 0);
}

}  // namespace
}  // namespace oremod::testing
