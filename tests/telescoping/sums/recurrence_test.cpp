#include <oremod/telescoping/sums/prove.hpp>
#include <oremod/telescoping/sums/recurrence.hpp>

#include <support/checks.hpp>
#include <support/oracle.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

Rational applied(const Operator& op, const std::map<long, Rational>& values, long n) {
  Rational total;
  for (long i = 0; i <= op.order(); ++i)
    total += value_at(op.coefficients()[i], n) * values.at(n + i);
  return total;
}

void expect_inhomogeneous(const InhomogeneousRecurrence& form,
                          const std::map<long, Rational>& values) {
  const long period = std::ssize(form.right_sides);
  for (long n = form.valid_from; values.contains(n + form.op.order()); ++n) {
    EXPECT_EQ(applied(form.op, values, n),
              value_at(form.right_sides[n % period], n / period, form.variable.name()))
        << n;
  }
}

/// Every claim of a result, against direct summation.
void expect_true_of(const std::string& sum, const Recurrence& found, long span) {
  const long order = found.op.order();
  const long last =
      std::max(found.valid_from + order,
               found.initial_values.empty() ? 0 : found.initial_values.rbegin()->first) +
      span;
  EXPECT_TRUE(found.start == 0 || !value_at(sum, found.start - 1));
  std::map<long, Rational> values;
  for (long n = found.start; n <= last; ++n) values[n] = value_at(sum, n).value();
  for (long n = found.valid_from; n + order <= last; ++n)
    ASSERT_EQ(applied(found.op, values, n), 0) << n;
  EXPECT_TRUE(found.valid_from == found.start ||
              applied(found.op, values, found.valid_from - 1) != 0);
  long n = found.start;
  for (const RationalFunction& term : found.terms(last - found.start + 1 - span / 2))
    EXPECT_EQ(value_at(term, 0), values[n++]);
  EXPECT_TRUE(found.closed_form || order > 1);
  for (n = found.valid_from; found.closed_form && n <= last; ++n)
    EXPECT_EQ(value_at(*found.closed_form, n), values[n]) << *found.closed_form;
  if (found.inhomogeneous) expect_inhomogeneous(*found.inhomogeneous, values);
}

Recurrence checked(const std::string& sum, long order) {
  SCOPED_TRACE(sum);
  Recurrence found = recurrence(sum);
  EXPECT_EQ(found.op.order(), order);
  expect_true_of(sum, found, 8);
  return found;
}

/// False if the sum is refused as beyond what can be decided.
bool expect_right_or_refused(const std::string& sum, long span) {
  SCOPED_TRACE(sum);
  try {
    expect_true_of(sum, recurrence(sum), span);
  } catch (const InputError& error) {
    bool undefined = false;
    for (long n = 30; n < 42 && !undefined; ++n) undefined = !value_at(sum, n);
    EXPECT_TRUE(undefined) << error.what();
  } catch (const Unsupported&) {
    return false;
  }
  return true;
}

TEST(Recurrence, AgreesWithRandomSums) {
  for (const long seed : seeds(120))
    EXPECT_TRUE(expect_right_or_refused(Random(seed).sum(), 12)) << Random(seed).sum();
}

TEST(Recurrence, AgreesWithRandomQSums) {
  for (const long seed : seeds(16))
    EXPECT_TRUE(expect_right_or_refused(Random(seed).q_sum(), 4)) << Random(seed).q_sum();
}

TEST(Recurrence, AgreesWithRandomDoubleSums) {
  const std::vector<long> all = seeds(40);
  const auto answered = std::ranges::count_if(
      all, [](long seed) { return expect_right_or_refused(Random(seed).double_sum(), 8); });
  EXPECT_GE(answered, std::ssize(all) * 3 / 4);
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

TEST(Recurrence, GivesValuesAtSingularIndices) {
  const Recurrence found = checked("sum((n-5)*binomial(n,k)^2,k,0,n)", 1);
  EXPECT_EQ(found.initial_values, (std::map<long, RationalFunction>{{0, -5}, {6, 924}}));
}

TEST(Recurrence, WritesClosedFormsAsPeopleDo) {
  for (const auto& [sum, text] : std::vector<std::pair<std::string, std::string>>{
           {"sum(binomial(n,k)^2,k,0,n)", "binomial(2*n,n)"},
           {"sum((-1)^k*binomial(2*n,k)^3,k,0,2*n)", "(-1)^n*factorial(3*n)/factorial(n)^3"},
           {"sum(binomial(a,k)*binomial(b,n-k),k,0,n)", "binomial(a+b,n)"},
           {"sum(k*factorial(k),k,0,n)", "factorial(n+1)-1"},
           {"sum(binomial(2*k,k)*binomial(2*n-2*k,n-k)/(k+1),k,0,n)", "binomial(2*n+1,n)"},
           {"sum(binomial(n,k)*gamma(k+a)*(-1)^k/factorial(k),k,0,0)", "gamma(a)"}}) {
    EXPECT_EQ(recurrence(sum).closed_form, text);
  }
  EXPECT_EQ(recurrence("sum(binomial(n-k,k),k,0,floor(n/2))").closed_form, std::nullopt);
}

TEST(Recurrence, ShowsTheInhomogeneousForm) {
  EXPECT_EQ(checked("sum(1/k,k,1,n)", 2).inhomogeneous->right_sides,
            std::vector<std::string>{"1/(n+1)"});
  EXPECT_EQ(checked("sum(binomial(n,k),k,0,floor(n/3))", 4).inhomogeneous->right_sides.size(), 3);
}

TEST(Recurrence, TakesInfiniteBoundsWithFiniteSupport) {
  expect_true_of("sum(binomial(n,3*k),k,0,n)",
                 recurrence("sum(binomial(n,3*k),k,-infinity,infinity)"), 10);
  expect_true_of("sum(sum(binomial(n,k)*binomial(k,2*j),j,0,k),k,0,n)",
                 recurrence("sum(sum(binomial(n,k)*binomial(k,2*j),j,0,infinity),k,0,n)"), 10);
  EXPECT_EQ(recurrence("sum(binomial(n-2,k),k,0,infinity)").start, 2);
  EXPECT_THROW(recurrence("sum(1/factorial(k),k,0,infinity)"), Unsupported);
  EXPECT_THROW(recurrence("sum(n*binomial(n+k,k)/2^k,k,0,infinity)"), Unsupported);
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

TEST(Recurrence, RefusesBoundaryTermsThatItCannotAccountFor) {
  EXPECT_THROW(recurrence("sum(sum(binomial(n,j)*binomial(n,k),j,0,floor(k/2)),k,0,n)"),
               Unsupported);
  EXPECT_THROW(recurrence("sum(sum(binomial(n-2*k,j),j,0,n),k,0,n)"), Unsupported);
  EXPECT_THROW(recurrence("sum(binomial(n,k),k,0,m)"), Unsupported);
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
  EXPECT_THROW(prove("sum(gamma(k+1/3),k,0,n) = gamma(n+2/3)"), Unsupported);
}

}  // namespace
}  // namespace oremod::testing
