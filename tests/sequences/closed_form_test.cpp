#include <support/checks.hpp>
#include <support/sums.hpp>

namespace oremod::testing {
namespace {

TEST(ClosedForm, IsWrittenAsPeopleDo) {
  for (const auto& [sum, text] : std::vector<std::pair<std::string, std::string>>{
           {"sum(binomial(n,k)^2,k,0,n)", "binomial(2*n,n)"},
           {"sum((-1)^k*binomial(2*n,k)^3,k,0,2*n)", "(-1)^n*factorial(3*n)/factorial(n)^3"},
           {"sum(binomial(a,k)*binomial(b,n-k),k,0,n)", "binomial(a+b,n)"},
           {"sum(k*factorial(k),k,0,n)", "factorial(n+1)-1"},
           {"sum(binomial(2*k,k)*binomial(2*n-2*k,n-k)/(k+1),k,0,n)", "binomial(2*n+1,n)"},
           {"sum(binomial(n,k)*gamma(k+a)*(-1)^k/factorial(k),k,0,0)", "gamma(a)"},
           {"sum(binomial(n,k)/(k+1),k,0,n)", "(2^(n+1)-1)/(n+1)"},
           {"sum(k*binomial(n,k),k,0,n)", "n*2^(n-1)"},
           {"sum(binomial(n-k,k),k,0,n)", "fibonacci(n+1)"},
           {"sum(binomial(n,k)*lucas(k),k,0,n)", "lucas(2*n)"},
           {"sum(binomial(n,2*k)*3^k,k,0,n)", "((1+sqrt(3))^n+(1-sqrt(3))^n)/2"},
           {"sum(harmonic(k),k,1,n)", "(n+1)*harmonic(n)-n"},
           {"sum(binomial(n,k)^2*harmonic(k),k,0,n)",
            "binomial(2*n,n)*(2*harmonic(n)-harmonic(2*n))"},
           {"sum((-1)^k*n!/k!,k,0,n)", "factorial(n)*sum((-1)^j/factorial(j),j,0,n)"}}) {
    EXPECT_EQ(recurrence(sum).closed_form, text);
  }
}

TEST(ClosedForm, HasTheValuesOfTheSum) {
  for (const char* sum :
       {"sum(binomial(n,3*k),k,0,n)", "sum((-1)^k*binomial(n,k)^2,k,0,n)",
        "sum(binomial(n-k,k)*(-2)^k,k,0,n)", "sum(k*binomial(n,2*k+1)*2^k,k,0,n)",
        "sum(k*fibonacci(3*k),k,0,n)", "sum(harmonic(k)^2,k,1,n)", "sum(1/(2*k-5)^2,k,0,n)",
        "sum(1/binomial(n,k),k,0,n)", "sum(j*x^k/(k+1),k,0,n)", "binomial(n,floor(n/2))/(n-3)",
        "n!*fibonacci(n)/(n+2)",
        "factorial(23*n)/(factorial(7*n)*factorial(11*n)*factorial(5*n))"}) {
    SCOPED_TRACE(sum);
    const Recurrence found = recurrence(sum);
    EXPECT_TRUE(found.closed_form);
    expect_true_of(sum, found, 12);
  }
}

TEST(ClosedForm, IsNotInventedForTheAperyNumbers) {
  EXPECT_EQ(recurrence("sum(binomial(n,k)^2*binomial(n+k,k)^2,k,0,n)").closed_form, std::nullopt);
}

}  // namespace
}  // namespace oremod::testing
