#include <support/random.hpp>

#include <cstdlib>
#include <numeric>

namespace oremod::testing {

// Each draw is a statement of its own, since C++ leaves the order of operands open.

RationalFunction Random::function(Symbol x) {
  RationalFunction top = between(1, 3);
  for (long degree = between(0, 2); degree > 0; --degree) top = top * x + between(-4, 4);
  return one_in(3) ? top / (RationalFunction(x) + between(1, 3)) : top;
}

Operator Random::op(const Ring& ring, Symbol x, long order) {
  std::vector<RationalFunction> coefficients;
  for (long i = 0; i <= order; ++i) coefficients.push_back(function(x));
  return {ring, coefficients};
}

std::string Random::linear(const std::vector<std::string>& variables, long most) {
  std::string text = "(" + std::to_string(between(-2, 3));
  for (const std::string& x : variables) {
    long slope = between(-1, most);
    if (slope == 0 && x == variables.back()) slope = 1;
    text += "+(" + std::to_string(slope) + ")*" + x;
  }
  return text + ")";
}

std::string Random::gamma_factor(const std::vector<std::string>& variables) {
  const std::string a = linear(variables, 2);
  const std::string b = linear(variables, 1);
  const std::string& k = variables.back();
  return pick({"*binomial(n," + k + ")", "*binomial(n+" + k + "," + k + ")",
               "*binomial(" + a + "," + k + ")", "*binomial(n," + b + ")",
               "*binomial(" + a + "," + b + ")", "/factorial" + b, "*factorial" + b,
               "*pochhammer(" + b + "," + k + ")", "*pochhammer(1/2," + k + ")",
               "*binomial(2*" + k + "," + k + ")", "/binomial(n+2," + k + ")"});
}

std::string Random::term() {
  const std::vector<std::string> variables{"n", "k"};
  std::string text =
      pick({"1", "1", "(-1)^k", "2^k", "x^k", "3^n", "binomial(a,k)", "(k^2+n)", "(2*k-n)"});
  for (long count = between(0, 2); count > 0; --count) text += gamma_factor(variables);
  const std::string a = linear(variables, 2);
  const std::string b = linear(variables, 1);
  return text +
         pick({"", "", "", "/" + a, "/" + a, "/" + b + "^2", "/(" + a + "*" + b + ")",
               "/(" + b + "^2+1)", "/(" + b + "+c)", "/(n*k+1)", "*(1/(n^2+k+1)-1/(n^2+k))"});
}

std::string Random::q_term() {
  const std::vector<std::string> variables{"n", "k"};
  const std::string a = linear(variables, 1);
  const std::string b = linear(variables, 1);
  std::string text = pick({"qbinomial(n,k,q)", "qbinomial(" + a + ",k,q)", "qbinomial(n,k,q^2)",
                           "1/qpochhammer(q,q," + a + ")"});
  text += pick({"", "*(-1)^k", "*q^k", "*q^(k^2)", "*q^(k*(k-1)/2)*x^k", "*q^(-n*k)", "*q^(-k)"});
  return text + pick({"", "", "*qpochhammer(a,q,k)", "/qpochhammer(-q,q,k)", "/(1-q^" + b + ")",
                      "/(1+q^" + b + ")", "*(1-q^" + b + ")", "*qbinomial(n,k,q)"});
}

std::string Random::bounds() {
  const std::string low = pick({"0", "0", "0", "1", "2", "-1", "-n", "floor(n/2)", "n"});
  return low + "," +
         pick({"n", "n", "n", "n-1", "n+2", "2*n", "floor(n/2)", "floor((n+1)/3)", "n-floor(n/2)",
               "4"});
}

std::string Random::sum() {
  std::string text = pick({"1", "1", "1", "(-1)^k", "2^k", "x^k", "k", "(2*k-n)",
                           "(binomial(n,k)-binomial(n,k-1))", "(1+(-1)^k)"});
  for (long count = between(1, 2); count > 0; --count) text += gamma_factor({"n", "k"});
  const std::string a = linear({"n", "k"}, 2);
  text += pick({"", "", "", "", "/" + a, "/(k+1)", "/(2*k-1)", "/(n-3)"});
  return "sum(" + text + ",k," + bounds() + ")";
}

std::string Random::q_sum() {
  const std::string term = q_term();
  return "sum(" + term + ",k," + pick({"0,n", "0,n", "1,n", "0,n-1", "0,floor(n/2)", "-1,n+1"}) +
         ")";
}

std::string Random::double_sum() {
  std::string text = pick({"1", "1", "(-1)^j", "2^k", "j", "1/(j+1)", "1/(k+1)", "(-1)^k"});
  text += pick({"", "*binomial(n,k)", "*binomial(n,k)", "*binomial(n+k,k)", "*binomial(2*k,k)"});
  text += pick({"*binomial(k,j)", "*binomial(n,j)", "*binomial(k,j)^2", "*binomial(k+j,j)",
                "*binomial(n-k,j)", "/factorial(j)", "*binomial(n,k+j)"});
  const std::string inner = pick({"0,k", "0,k", "0,n", "1,k", "0,n-k", "k,n", "0,k-1", "0,2"});
  return "sum(sum(" + text + ",j," + inner + "),k," + pick({"0,n", "0,n", "1,n", "0,n-1"}) + ")";
}

std::string Random::finite_rank_sum() {
  const auto index = [&] {
    return pick({"k", "k", "k", "n-k", "2*k", "k+1", "n+k", "floor(k/2)"});
  };
  const auto form = [&] { return pick({"k", "n-k", "n-2*k", "k-3", "2*k-n+1"}); };
  const auto named = [&] {
    const std::string name =
        pick({"fibonacci(#)", "lucas(#)", "harmonic(#)", "harmonic(#,2)", "catalan(#)",
              "doublefactorial(#)", "legendre(#,3)", "chebyshevt(#,2)", "chebyshevu(#,1/3)",
              "hermite(#,1)", "laguerre(#,2)", "laguerre(#,1/2,1)", "gegenbauer(#,2,3)",
              "jacobi(#,1,2,2)", "product(2*j+1,j,1,#)", "multinomial(#,n)"});
    return std::string(name).replace(name.find('#'), 1, index());
  };
  const auto piecewise = [&] {
    const std::string name =
        pick({"abs(#)", "floor((#)/3)", "ceil((#)/2)", "mod(#,3)", "min(#,k)", "max(#,2)",
              "(-1)^floor((#)/2)", "0^abs(#)", "binomial(n/2,#)", "pochhammer(-n/2,k)*(#)"});
    return std::string(name).replace(name.find('#'), 1, form());
  };
  std::string text = pick({"1", "1", "(-1)^k", "2^k", "k", "1/(k+1)"});
  text += pick({"", "*binomial(n,k)", "*binomial(n,k)", "*binomial(n+k,k)", "*binomial(n-k,k)"});
  text += "*" + (one_in(3) ? piecewise() : named());
  if (one_in(8)) text += "*" + pick({"fibonacci(k)", "harmonic(k)", "mod(k,2)", "abs(n-2*k)"});
  return "sum(" + text + ",k," + pick({"0,n", "0,n", "1,n", "0,n-1", "0,floor(n/2)", "n/2,n"}) +
         ")";
}

std::vector<long> seeds(long usual) {
  const char* wanted = std::getenv("OREMOD_SEEDS");
  const std::string range = wanted != nullptr ? wanted : "1-" + std::to_string(usual);
  const long first = std::stol(range);
  std::vector<long> result(std::stol(range.substr(range.find('-') + 1)) - first + 1);
  std::iota(result.begin(), result.end(), first);
  return result;
}

}  // namespace oremod::testing
