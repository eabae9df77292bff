// Constants, expansions and conditions, through the command.
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include <support/ball_oracle.hpp>
#include <support/command.hpp>

namespace oremod::testing {
namespace {

nlohmann::json json_from(std::vector<std::string> words) {
  words.insert(words.end(), {"--format", "json"});
  const Outcome outcome = run(words);
  return outcome.status < 2 ? nlohmann::json::parse(outcome.output)
                            : nlohmann::json{{"error", outcome.errors}};
}

TEST(Asymptotics, HoldsEveryTermDownToItsDepth) {
  for (const char* sequence :
       {"harmonic(n)", "harmonic(n)^2", "floor(n/2)", "binomial(n,floor(n/2))", "3^n/10^200+2^n",
        "n^2*harmonic(n)+(-1)^n", "pi^n*(n+sqrt(2))/(n+1)", "n+chebyshevt(n,0)",
        "sum(1/k!,k,n,infinity)"}) {
    const std::string expansion = json_from({"asymptotics", sequence}).at("expansion");
    for (const long n : {1'400, 1'401})
      EXPECT_TRUE(agree(ball_at(expansion, n) / ball_at(sequence, n), 1, 10))
          << sequence << " ~ " << expansion;
  }
}

TEST(Asymptotics, SaysWhatIsOnlyNumericallyZero) {
  EXPECT_EQ(json_from({"asymptotics", "harmonic(n)"}).at("numerically_zero").size(), 0);
  EXPECT_EQ(json_from({"asymptotics", "sum(1/k!,k,n,infinity)"})
                .at("numerically_zero")
                .at(0)["exact"]["series"],
            "1");
  EXPECT_NE(run({"asymptotics", "sum(1/k!,k,n,infinity)"}).output.find("only numerically 0"),
            std::string::npos);
}

TEST(Command, TakesIAsImaginaryOnlyWhereItMust) {
  EXPECT_EQ(json_from({"prove", "I^(2*n)=(-1)^n"}).at("imaginary_unit"), "I");
  EXPECT_EQ(json_from({"prove", "(I+1)^2=I^2+2*I+1"}).at("parameters"), nlohmann::json{"I"});
  EXPECT_EQ(json_from({"prove", "sum(I^k/k!,k,0,infinity)=exp(I)"}).at("verdict"), "proved");
  EXPECT_EQ(json_from({"prove", "I^(2*n)=(-1)^n+binomial(2,n)"}).at("holds_from"), 3);
  EXPECT_EQ(json_from({"recurrence", "I^n"}).at("closed_form"), "I^n");
}

TEST(Command, ProvesAnIdentityOnResidueClassesOfAParameter) {
  EXPECT_EQ(json_from({"prove", "sum(floor(k/2),k,0,m) = floor(m/2)*floor((m+1)/2)", "-n", "n"})
                .at("verdict"),
            "proved");
}

TEST(Command, TakesConstantsInOperatorsAndTerms) {
  const auto coefficients = [](const std::vector<std::string>& words) {
    return json_from(words).at("operator").at("coefficients").dump();
  };
  EXPECT_EQ(coefficients({"operator", "gcrd", "S-sqrt(2)", "S^2-2"}), R"j(["-sqrt(2)","1"])j");
  EXPECT_EQ(coefficients({"operator", "lclm", "x*D-1", "D-1"}), R"(["1","-x","x-1"])");
  EXPECT_EQ(coefficients({"telescope", "binomial(n,k)*2^(k/2)"}), R"j(["-(sqrt(2)+1)","1"])j");
  EXPECT_EQ(json_from({"telescope", "binomial(n,k)^3*sqrt(2)^k"}).at("minimal"), true);
  EXPECT_EQ(json_from({"operator", "factor", "(S-sqrt(2)*n)*(S-sqrt(2)-1)"})
                .at("operator")
                .at("product")
                .at(1)
                .at("coefficients")
                .dump(),
            R"j(["-(sqrt(2)+1)","1"])j");
  // The ratio is 1 in disguise, so the order for a generic one is too high.
  EXPECT_NE(json_from({"telescope", "binomial(n,k)^2*sqrt(2)^(2*k)/2^k"})["minimal"], true);
  EXPECT_EQ(json_from({"term", "sum(binomial(n,k)*sqrt(2)^k,k,0,n)", "5"}).at("value"),
            "29*sqrt(2)+41");
}

TEST(Formats, EveryScriptCarriesTheConditions) {
  for (const char* format : {"latex", "maple", "mathematica", "sage", "maxima"}) {
    const auto says = [&](std::vector<std::string> words, const std::string& what) {
      words.insert(words.end(), {"--format", format});
      EXPECT_NE(run(words).output.find(what), std::string::npos) << format << " drops " << what;
    };
    says({"recurrence", "sum(x^k/(k+n+1),k,0,infinity)", "--formal"}, "isFormal");
    says({"recurrence", "f(n)", "--define", "f(m+1)=2*f(m), f(0)=1"}, "f(m+1) = 2*f(m)");
    says({"recurrence", "pi*2^n+E*3^n"}, "searchedDegree");
    says({"prove", "sum((-1)^k*binomial(n,k),k,0,n)=0"}, "holdsFrom");
    says({"prove", "I^(2*n)=(-1)^n"}, "imaginary unit");
    says({"prove", "sum(k,k,0,m)=m^2+n"}, "counterexampleIndices");
    says({"ode", "n!", "--exponential"}, "isExponential");
    says({"telescope", "binomial(n,k)"}, "modular");
    says({"asymptotics", "harmonic(n)"}, "0.5772156649");
    says({"evaluate", "sum(1/k,k,1,infinity)"}, "doesConverge");
  }
}

}  // namespace
}  // namespace oremod::testing
