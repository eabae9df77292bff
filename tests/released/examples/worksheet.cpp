// Van Hoeij's worksheet, step by step: a telescoper from a submodule and a symmetry.
#include <iostream>

#include <oremod/factor/symmetry.hpp>

int main() {
  using namespace oremod;
  const Term term = Term::parse("binomial(n,k)^7/(2*n+3*k)");
  const TelescopingModule module(term);                                    // M = Ω/Δₖ(Ω)
  const PolynomialSubmodule& polynomials = module.polynomial_submodule();  // N
  const ModuleElement h = module.class_of(term);

  const Operator right = annihilator(quotient(module, polynomials)(h));
  std::cout << "order " << right.order() << " removes the denominator\n";

  const ModuleElement rest = right(h);  // lies in N
  std::vector<FactoredOperator> left;
  for (const Eigenspace& part : eigenspaces(polynomials, automorphisms(polynomials))) {
    left.emplace_back(annihilator(part.project(rest)));
    std::cout << "order " << left.back().order() << " where " << part.description() << "\n";
  }

  const FactoredOperator telescoper = lclm(left) * right;
  std::cout << "the telescoper has order " << telescoper.order() << "\n";
  return telescoper.order() == 10 && telescoper.expand() == annihilator(h) ? 0 : 1;
}
