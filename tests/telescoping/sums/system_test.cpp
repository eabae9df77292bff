// Questions that are answered on a sum's system, against its values and against its operator.
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>
#include <regex>

#include <oremod/cli/jobs/job.hpp>
#include <oremod/sequences/far_term.hpp>
#include <oremod/sequences/minimal.hpp>
#include <oremod/telescoping/sums/far_values.hpp>
#include <oremod/telescoping/sums/prove.hpp>
#include <oremod/telescoping/sums/recurrence.hpp>

#include <support/ball_oracle.hpp>
#include <support/checks.hpp>
#include <support/oracle.hpp>
#include <support/random.hpp>
#include <support/sums.hpp>

namespace oremod::testing {
namespace {

const Symbol system_index("n");

Sum sum_from(const std::string& text) {
  return read_sum(Expression::parse(text), system_index);
}

/// Powers, poles and signs, in a module of dimension 10 at most.
std::string heavy_term(Random& random) {
  return random.pick({"binomial(n,k)", "binomial(2*n,k)", "binomial(n+k,k)", "binomial(n+1,k+1)"}) +
         "^" + std::to_string(random.between(2, 5)) +
         random.pick({"", "*binomial(n,k)", "*binomial(2*k,k)", "/(n+2*k+1)", "/(2*n+k+3)^2"}) +
         random.pick({"", "*(-1)^k", "*2^k", "*(n-2*k)", "*k^2"});
}

Verdict verdict_on(const std::string& identity) {
  return decide(Expression::parse(identity));
}

/// The same values, with no system behind them.
Sequence by_operator_alone(const Sequence& a) {
  return {a.op(), a.valid_from(), a.start(), a};
}

void expect_system_of(const std::string& text) {
  SCOPED_TRACE(text);
  const FirstOrderSystem system = sequence_of(sum_from(text)).system();
  std::vector<Rational> state;
  for (const RationalFunction& value : system.initial) state.push_back(value_at(value, 0));
  for (long n = system.from; n < system.from + 4; ++n) {
    Rational total;
    std::vector<Rational> next(state.size());
    for (std::size_t j = 0; j < state.size(); ++j) {
      total += value_at(system.output[j], n) * state[j];
      for (std::size_t i = 0; i < state.size(); ++i)
        next[i] += value_at(system.matrix(i, j), n) * state[j];
    }
    EXPECT_EQ(total, value_at(text, n)) << n;
    state = std::move(next);
  }
}

TEST(System, StepsThroughTheValuesOfRandomSums) {
  for (const long seed : seeds(12)) {
    Random random(seed);
    expect_system_of("sum(" + heavy_term(random) + random.pick({"", "*x^k"}) + ",k,0,n)");
    for (const std::string& text : {random.sum(), random.q_sum(), random.finite_rank_sum()}) {
      if (value_at(text, 12) && value_at(text, 13)) expect_system_of(text);
    }
  }
}

TEST(System, MakesASequence) {
  const Shift sigma(system_index);
  const Matrix step = Matrix::from_rows({{0, 1}, {1, 1}});
  const Sequence fibonacci(FirstOrderSystem{sigma, 0, step, {0, 1}, {1, 0}});
  EXPECT_EQ(far_term(fibonacci, 50), RationalFunction(12'586'269'025));
  EXPECT_EQ(fibonacci.op().order(), 2);
  const RationalFunction pole = 1 / (RationalFunction(system_index) - 3);
  EXPECT_THROW(Sequence(FirstOrderSystem{sigma, 0, step, {0, 1}, {pole, 0}}), InputError);
}

TEST(System, GivesFarTermsAsSummationDoes) {
  const Integer modulus = 1'000'003;
  for (const long seed : seeds(16)) {
    Random random(seed);
    const std::string text =
        "sum(" + heavy_term(random) + random.pick({"", "", "*harmonic(k)"}) + ",k,0,n)";
    SCOPED_TRACE(text);
    const Rational value = value_at(text, 90).value();
    const Sum sum = sum_from(text);
    EXPECT_EQ(far_term(sum, 90).as_rational(), value);
    EXPECT_EQ(far_term(sequence_of(sum), 90).as_rational(), value);
    EXPECT_EQ((far_term(sum, 90, modulus) * value.get_den() - value.get_num()) % modulus, 0);
  }
}

// Pascal's rule takes one binomial apart, and the second half is summed backwards.
TEST(System, DecidesIdentitiesBetweenLargeSums) {
  for (const long seed : seeds(10)) {
    Random random(seed);
    const std::string term = heavy_term(random);
    std::string mirrored;
    for (const char c : term) mirrored += c == 'k' ? "(n-k)" : std::string(1, c);
    const std::string identity = "sum(binomial(n+1,k+1)*" + term + ",k,0,n) = sum(binomial(n,k)*" +
                                 term + ",k,0,n)+sum(binomial(n,n-k+1)*" + mirrored + ",k,0,n)";
    SCOPED_TRACE(identity);
    EXPECT_FALSE(verdict_on(identity).proof.counterexample);
    EXPECT_EQ(verdict_on(identity + "+binomial(n,40)").proof.counterexample.value().n, 40);
    const Verdict late = verdict_on(identity + "+binomial(0,n-17)");
    EXPECT_EQ(late.proof.counterexample.value().n, 17);
    EXPECT_EQ(late.holds_from, 18);
  }
}

TEST(System, BuildsALargeOperatorForAProofOnlyOnRequest) {
  const Expression identity =
      Expression::parse("sum(k*binomial(n,k)^22,k,0,n) = n/2*sum(binomial(n,k)^22,k,0,n)");
  const Proof brief = decide(identity).proof;
  EXPECT_FALSE(brief.counterexample || brief.op);
  EXPECT_EQ(decide(identity, system_index, {}, {}, true).proof.op.value().order(), 11);
}

TEST(System, GrowsAsItsOperatorDoes) {
  for (const char* term : {"binomial(n,k)^11", "(-1)^k*binomial(2*n,k)^5", "2^k*binomial(n,k)^5",
                           "binomial(n,k)^4/(n+2*k+1)"}) {
    SCOPED_TRACE(term);
    const Sum sum = sum_from("sum(" + std::string(term) + ",k,0,n)");
    const std::vector<AsymptoticTerm> own = asymptotic_expansion(sum, 2).leading;
    const std::vector<AsymptoticTerm> other =
        asymptotics(by_operator_alone(minimal(sequence_of(sum)).sequence), 2);
    ASSERT_EQ(own.size(), other.size());
    for (std::size_t i = 0; i < own.size(); ++i) {
      EXPECT_EQ(own[i].exact_base, other[i].exact_base);
      EXPECT_EQ(own[i].exact_exponent, other[i].exact_exponent);
      EXPECT_EQ(own[i].series, other[i].series);
      EXPECT_EQ(own[i].constant.substr(0, 12), other[i].constant.substr(0, 12));
    }
  }
}

// Pólya and Szegő: the sum of the s-th powers is about 2^(sn)·(2/πn)^((s−1)/2)/√s.
TEST(System, GrowsAsPublished) {
  const AsymptoticTerm found =
      asymptotic_expansion(sum_from("sum(binomial(n,k)^20,k,0,n)")).leading.at(0);
  EXPECT_EQ(found.exact_base, "1048576");
  EXPECT_EQ(found.exact_exponent, "-19/2");
  EXPECT_NEAR(std::stod(found.constant), std::pow(2 / std::numbers::pi, 9.5) / std::sqrt(20),
              1e-15);
}

// The coefficients are polynomials in a root of degree 11, whose terms cancel.
TEST(System, HasAnExpansionThatCanBeEvaluated) {
  cli::Job job;
  job.command = "asymptotics";
  job.inputs = {"sum(binomial(n,k)^10*binomial(2*n,k),k,0,n)"};
  const cli::Json found = cli::run(job);
  const Rational value = value_at(job.inputs[0], 300).value();
  const auto error_of = [&](const std::string& text) {
    return (ball_at(text, 300) / detail::Ball(value, 100) - 1).log_abs();
  };
  EXPECT_LT(error_of(found["expansion"]), -15);
  const cli::Json& exact = found["leading"][0]["exact"];
  const std::string series = std::regex_replace(exact["series"].get<std::string>(), std::regex("r"),
                                                exact["root"].get<std::string>());
  EXPECT_NEAR(value_at(series, 300).value().get_d(), 1, 0.1);
}

TEST(System, HasTheLeastOrderThatItsOperatorHas) {
  for (const long seed : seeds(10)) {
    Random random(seed);
    const std::string text = "sum(" + heavy_term(random) + ",k,0,n)";
    SCOPED_TRACE(text);
    const Sum sum = sum_from(text);
    const Recurrence found = recurrence(sum);
    expect_true_of(text, found, 3);
    EXPECT_EQ(minimal(by_operator_alone(sequence_of(sum))).sequence.op(), found.op);
    EXPECT_EQ(factored_recurrence(sum, found).expand(), found.op);
  }
}

TEST(System, LeavesALargeRightSideAndALargeClosedForm) {
  EXPECT_TRUE(checked("sum(2^k*binomial(2*n,k)^4/(n+3*k+1),k,0,n)", 8).inhomogeneous);
  EXPECT_TRUE(checked("sum(binomial(n,k)^2*binomial(2*n,n+k)*(n-2*k)/"
                      "(n+k+4),k,-n,n)+sum(binomial(n,k)*sum(binomial(n,j),j,0,k),k,0,n)",
                      5)
                  .inhomogeneous);
  EXPECT_TRUE(
      checked("sum(k^33*binomial(n,k),k,0,n)+3^n+sum(binomial(2*n,k),k,0,n)", 4).closed_form);
}

}  // namespace
}  // namespace oremod::testing
