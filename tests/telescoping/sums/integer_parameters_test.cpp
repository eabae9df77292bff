#include <oremod/telescoping/sums/integer_parameters.hpp>

#include <support/checks.hpp>
#include <support/oracle.hpp>

namespace oremod::testing {
namespace {

IntegerProof for_integers(const std::string& identity, const std::vector<std::string>& names) {
  return prove_for_integers(Expression::parse(identity), {names.begin(), names.end()});
}

TEST(IntegerParameters, ProveTextbookIdentities) {
  for (const char* identity :
       {"sum(binomial(k,m),k,0,n) = binomial(n+1,m+1)",
        "sum((-1)^k*binomial(n,k),k,0,m) = (-1)^m*binomial(n-1,m)",
        "sum(binomial(n,k)*binomial(k,m),k,0,n) = 2^(n-m)*binomial(n,m)",
        "sum((-1)^k*binomial(n+m,n+k)*binomial(n+m,m+k),k,-n,n) = binomial(n+m,n)"}) {
    EXPECT_TRUE(for_integers(identity, {"n", "m"}).counterexample.empty()) << identity;
  }
  EXPECT_TRUE(
      for_integers("sum(binomial(m,k)*binomial(r,n-k),k,0,m) = binomial(m+r,n)", {"n", "m", "r"})
          .counterexample.empty());
}

TEST(IntegerParameters, NameEveryIndexOfACounterexample) {
  const IntegerProof proof = for_integers(
      "sum(binomial(k,m),k,0,n) = binomial(n+1,m+1)+binomial(0,n-9)*binomial(0,m-4)", {"n", "m"});
  EXPECT_EQ(proof.counterexample, (std::vector<long>{9, 4}));
  EXPECT_EQ(proof.left, 252);
  EXPECT_EQ(proof.right, 253);
}

TEST(IntegerParameters, SayWhereARecurrenceHolds) {
  const Symbol m("m");
  const IntegerRecurrence found =
      recurrence_for_integers(Expression::parse("sum(binomial(n,k),k,0,m)"), {Symbol("n"), m});
  long compared = 0;
  for (long top = 0; top < 8; ++top) {
    for (long n = 0; n < 14; ++n) {
      const auto at = [&](const RationalFunction& f) { return value_at(f.substitute(m, top), n); };
      if (std::ranges::any_of(found.conditions, [&](const Polynomial& c) { return at(c) < 0; }))
        continue;
      Rational total;
      for (long i = 0; i <= found.op.order(); ++i)
        total += at(found.op.coefficients()[i]) *
                 value_at("sum(binomial(n,k),k,0," + std::to_string(top) + ")", n + i).value();
      EXPECT_EQ(total, 0) << n << " " << top;
      ++compared;
    }
  }
  EXPECT_GT(compared, 20);
}

}  // namespace
}  // namespace oremod::testing
