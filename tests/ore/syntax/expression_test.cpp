#include <oremod/ore/syntax/expression.hpp>

#include <support/checks.hpp>
#include <support/oracle.hpp>

namespace oremod::testing {
namespace {

void expect_same_values(const std::string& ours, const std::vector<std::string>& spellings) {
  for (const std::string& text : spellings) {
    for (const long n : {3, 6})
      EXPECT_EQ(value_at(text, n).value(), value_at(ours, n).value()) << text;
  }
}

TEST(Expression, ReadsSumsAsOtherSystemsWriteThem) {
  expect_same_values(
      "sum(binomial(n,k)^2*factorial(2*k)/(2*n+3*k),k,0,n)",
      {"Sum[Binomial[n, k]^2 (2 k)!/(2 n + 3 k), {k, 0, n}]",
       "add(binomial(n,k)^2*GAMMA(2*k+1)/(2*n+3*k), k = 0 .. n);",
       "'sum(binomial(n,k)^2*(2*k)!/(2*n+3*k),k,0,n)$",
       "Sum(binomial(n, j)**2*factorial(2*j)/(2*n + 3*j), (j, 0, n))",
       "sum(k=0, n, binomial(n,k)^2*(2*k)!/(2*n+3*k))",
       "a(n) = Sum_{k=0..n} C(n,k)^2*(2k)!/(2n+3k).",
       R"($\sum_{k=0}^{n} \binom{n}{k}^2 \frac{(2k)!}{2n+3k}$)",
       R"(\sum_{0 \le k \le n} {n \choose k}^{2} \dfrac{\Gamma(2k+1)}{2n+3k})",
       "# a comment\nsum(binomial(n,n−k)² *\n  (2*k)! /* another */ / (2n+3k), k=0..n)"});
  expect_same_values(
      "sum(sum(j*binomial(k,j),j,0,k),k,0,n)",
      {"Sum[j Binomial[k,j], {k,0,n}, {j,0,k}]", "Sum(j*binomial(k,j), (j,0,k), (k,0,n))"});
  expect_same_values(
      "n*(n+1)*qbinomial(n,2,q)*qpochhammer(a,q,n)",
      {"n(n+1)*QBinomial[n,2,q]*q_pochhammer(n,a,q)", R"(n(n+1){n \brack 2}_q (a;q)_n)"});
}

TEST(Expression, RefusesWhatIsAmbiguous) {
  for (const char* text : {"1/2k", "f(n+1)", "2^2n", "2e3", "nk", "n\nk", R"(\binom{n}{k}^10)",
                           "Sum_{k=0..n} k + k^2"}) {
    EXPECT_THROW(Expression::parse(text), InputError) << text;
  }
}

TEST(Expression, PointsAtTheFault) {
  const auto at = [](const std::string& text) {
    return culprit<InputError>(text, Expression::parse);
  };
  EXPECT_EQ(at("binomial(n,k)*sinc(k)"), "sinc");
  EXPECT_EQ(at("n + * k"), "*");
  EXPECT_EQ(at("1+binomial(n)"), "binomial(n)");
  EXPECT_EQ(at("n @ k"), "@");
}

TEST(Expression, RefusesDeepNesting) {
  EXPECT_THROW(Expression::parse(std::string(100'000, '(') + "n" + std::string(100'000, ')')),
               Unsupported);
  EXPECT_THROW(Expression::parse(std::string(100'000, '-') + "n"), Unsupported);
  EXPECT_THROW(Expression::parse("n" + std::string(100'000, '!')), Error);
}

TEST(Expression, ReadsBackWhatItWritesInEverySyntax) {
  const std::string text =
      "sum(-(-2)^k*binomial(n,k)*pochhammer(a,k)*qbinomial(n,k,q)*qpochhammer(b,q^2,k)/"
      "(factorial(k+1)*(n-3*k+1/2)^2),k,0,floor(n/2))";
  for (const Syntax syntax : {Syntax::oremod, Syntax::latex, Syntax::maple, Syntax::mathematica,
                              Syntax::sage, Syntax::maxima}) {
    expect_same_values(text, {Expression::parse(text).to_string(syntax)});
  }
}

TEST(DecodeText, GivesTheSameTextForEveryEncoding) {
  using std::string_literals::operator""s;
  for (const std::string& bytes :
       {"\xEF\xBB\xBFn\r\n\xE2\x88\x92k"s, "n\r\xE2\x88\x92k"s, "\xFF\xFEn\0\r\0\n\0\x12\x22k\0"s,
        "\xFE\xFF\0n\0\n\x22\x12\0k"s}) {
    EXPECT_EQ(detail::decode_text(bytes), "n\n−k");
  }
}

}  // namespace
}  // namespace oremod::testing
