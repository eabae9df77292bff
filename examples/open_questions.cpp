// Four questions that modules answer: invariants, all submodules, zero sums, and integrals.

#include <iostream>

#include <oremod/oremod.hpp>

int main() {
  using namespace oremod;
  const Invariants growth = invariants(Term::parse("binomial(n,k)^101"));
  const std::size_t order = growth.characteristic_polynomial.size() - 1;
  std::cout << "The telescoper of binomial(n,k)^101 has " << order << " growth rates.\n";

  const TelescopingModule module(Term::parse("binomial(n,k)^5/(2*n+3*k)"));
  const ModuleFactorization parts = factor_module(module);
  std::cout << "A longest chain of submodules has the dimensions";
  for (const Submodule& part : parts.series) std::cout << " " << part.dimension();

  const SumAnalysis sums =
      analyze(read_sum(Expression::parse("sum(binomial(3*n,3*k)^2*binomial(3*n,3*k+1),k,0,n)")));
  std::cout << ".\nThe zero sums have the dimension " << sums.zero_dimension << ".\n";

  const Integrand trinomial(Expression::parse("(1+x+x^2)^n/x^(n+1)"), Symbol("n"), Symbol("x"));
  const Operator telescoper = trinomial.telescoper().expand();
  std::cout << "The central trinomial coefficients satisfy " << telescoper.to_string() << ".\n";

  const bool as_published = order == 51 && parts.is_complete && sums.upper_bound == 5 &&
                            telescoper == parse_operator("(n+2)*S^2-(2*n+3)*S-3*(n+1)");
  return as_published ? 0 : 1;
}
