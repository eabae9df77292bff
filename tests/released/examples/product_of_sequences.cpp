// The recurrence of a product of two sequences, from the tensor product of their modules.
#include <iostream>

#include <oremod/modules/ore_module.hpp>
#include <oremod/telescoping/recurrence.hpp>

int main() {
  using namespace oremod;
  const Recurrence franel = recurrence("sum(binomial(n,k)^3,k,0,n)");
  const Recurrence fibonacci = recurrence("sum(binomial(n-k,k),k,0,floor(n/2))");
  const Operator product =
      annihilator(tensor_product(generic_solution(franel.op), generic_solution(fibonacci.op)));
  std::cout << product.to_string() << "\n";

  const Vector a = franel.terms(product.order() + 1);
  const Vector b = fibonacci.terms(product.order() + 1);
  RationalFunction at_zero;
  for (std::size_t i = 0; i < a.size(); ++i)
    at_zero += product.coefficients()[i].substitute(Symbol("n"), 0) * a[i] * b[i];
  return product.order() == 4 && at_zero.is_zero() ? 0 : 1;
}
