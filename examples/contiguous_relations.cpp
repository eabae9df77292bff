// Gauss's contiguous relations. The shifts of a, b and c act on the summand of ₂F₁(a,b;c;z) modulo
// differences. That module has dimension 2, so any three of its elements are dependent.
#include <iostream>

#include <oremod/oremod.hpp>

int main() {
  using namespace oremod;
  const Ring a = shift(Symbol("a"));
  const Ring c = shift(Symbol("c"));
  const Function term = read_function("pochhammer(a,k)*pochhammer(b,k)/(pochhammer(c,k)*k!)*z^k",
                                      {a, shift(Symbol("b")), c, shift(Symbol("k"))});
  const ModuleElement f = Quotient(term.element(), Symbol("k"))(term.element());

  const Matrix three = Matrix::from_columns(
      2, {f.coordinates(), f.step_in(a).coordinates(), f.step_in(c).coordinates()});
  const Vector weights = kernel(three).vectors.front();
  std::cout << "(" << weights[0].to_string() << ")*F + (" << weights[1].to_string()
            << ")*F(a+1) + F(c+1) = 0\n";

  // Gauss has c(a−(c−b)z)F − ac(1−z)F(a+1) + (c−a)(c−b)zF(c+1) = 0.
  return weights[1] == RationalFunction::parse("-a*c*(1-z)/((c-a)*(c-b)*z)") ? 0 : 1;
}
