// A double sum with harmonic numbers, as two quotients.
#include <iostream>

#include <oremod/oremod.hpp>

int main() {
  using namespace oremod;
  const Symbol n("n");
  const Symbol k("k");
  const Symbol j("j");
  const Function term =
      read_function("binomial(n,k)*binomial(k,j)^2*harmonic(j)", {shift(n), shift(k), shift(j)});

  const Quotient inner(term.element(), j);         // a module in n and k
  const Quotient outer(inner(term.element()), k);  // a module in n
  const FactoredOperator telescoper = factored_telescoper(outer, outer(inner(term.element())));
  std::cout << telescoper.expand().to_string() << "\n";

  // The same sum with its range and its boundary terms.
  const Function total = sum(sum(term, j, 0, k), k, 0, n);
  const FactoredOperator least = factored_annihilator(minimal(total), n);
  return right_divide(telescoper.expand(), least.expand()).remainder.is_zero() ? 0 : 1;
}
