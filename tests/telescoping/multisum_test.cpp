// The examples of Garoufalidis and Sun.
#include <oremod/telescoping/multisum.hpp>
#include <oremod/telescoping/verify.hpp>

#include <support/checks.hpp>

namespace oremod::testing {
namespace {

Term term_in(const std::string& text, const std::vector<std::string>& names) {
  return Term::parse(text, {names.begin(), names.end()});
}

Operator verified_telescoper(const Term& term) {
  const Telescoper found = telescope(term, {.certificate = true});
  EXPECT_TRUE(verify(term, found.op.value(), found.certificates));
  return found.op.expand();
}

const std::string& common_part() {
  static const std::string text = "binomial(n,r)*binomial(n,s)*binomial(n+r,r)*binomial(n+s,s)";
  return text;
}

TEST(Multisum, Example31) {
  EXPECT_EQ(verified_telescoper(
                term_in("(-1)^(n+r+s)*binomial(2*n-r-s,n)*" + common_part(), {"n", "s", "r"})),
            parse_operator("(n+2)^3*S^2-2*(2*n+3)*(3*n^2+9*n+7)*S-4*(4*n+5)*(4*n+3)*(n+1)"));
}

TEST(Multisum, Example32) {
  EXPECT_EQ(
      verified_telescoper(term_in("binomial(2*n-r-s,n)*" + common_part(), {"n", "s", "r"})).order(),
      4);
}

TEST(Multisum, Example33) {
  const std::string text =
      "(-1)^(n+r+s+t)*binomial(n,t)*binomial(n+t,t)*binomial(2*n-r-s-t,n)*" + common_part();
  EXPECT_EQ(telescope(term_in(text, {"n", "t", "s", "r"})).op.order(), 4);
}

TEST(Multisum, Example51) {
  EXPECT_EQ(verified_telescoper(
                term_in("binomial(n,t)*binomial(n+t,t)*binomial(2*n-r-s-t,n)*" + common_part(),
                        {"n", "s"}))
                .order(),
            3);
}

TEST(Multisum, CertificatesVerifyInEveryOrderAndForQTerms) {
  const std::string strehl = "binomial(n,k)*binomial(n+k,k)*binomial(k,j)^3";
  EXPECT_EQ(verified_telescoper(term_in(strehl, {"n", "j", "k"})),
            verified_telescoper(term_in(strehl, {"n", "k", "j"})));
  EXPECT_EQ(verified_telescoper(
                term_in("binomial(n,k)*binomial(k,j)*binomial(j,i)*x^i", {"n", "i", "j", "k"})),
            parse_operator("S-x-3"));
  EXPECT_EQ(
      verified_telescoper(term_in("(-1)^j*binomial(k,j)*binomial(n,k)", {"n", "j", "k"})).order(),
      0);
  verified_telescoper(term_in("binomial(n,k)*binomial(k,j)/(j+k+1)", {"n", "j", "k"}));
  verified_telescoper(term_in("qbinomial(n,k,q)*qbinomial(k,j,q)", {"n", "j", "k"}));
  EXPECT_THROW(telescope(term_in("binomial(n,k)/(n*j+1)", {"n", "j", "k"})), Unsupported);
}

TEST(Multisum, PartialSumsHaveCompatibleRecurrences) {
  const std::vector<Summand> sums =
      partial_sums(term_in("binomial(n,k)*binomial(k,j)^3", {"n", "j", "k"}));
  ASSERT_EQ(sums.size(), 2);
  const Symbol n("n");
  const Symbol k("k");
  EXPECT_EQ(annihilator(sums[0].along(n)), parse_operator("(n+1-k)*S-n-1"));
  EXPECT_NO_THROW(
      Summand(sums[0].shifts(),
              {sums[0].along(k).module().connection(), sums[0].along(n).module().connection()},
              sums[0].coordinates()));
  EXPECT_EQ(annihilator(sums[1].along(n)).order(), sums[1].rank());
}

// Σ binomial(n,k)·F(k) = F(2n), for the Fibonacci numbers F.
TEST(Multisum, SumsASummandThatIsGivenByRecurrences) {
  const Shift n(Symbol("n"));
  const Shift k(Symbol("k"));
  const Matrix along_k = function("(n-k)/(k+1)") * matrix({{"0", "1"}, {"1", "1"}});
  const Summand summand({n, k}, {function("(n+1)/(n+1-k)") * Matrix::identity(2), along_k}, {1, 0});
  const PartialSum found = sum_over(summand, k.index());
  EXPECT_EQ(annihilator(found.sum.along(n.index())), parse_operator("S^2-3*S+1"));
  const ModuleElement g = summand.along(k.index()).module().element(found.certificates[0][1]);
  EXPECT_EQ((g.step() - g).coordinates(),
            parse_operator("S^2-3*S+1")(summand.along(n.index())).coordinates());
  EXPECT_THROW(Summand({n, k}, {Matrix::identity(2), along_k}, {1, 0}), InputError);
}

}  // namespace
}  // namespace oremod::testing
