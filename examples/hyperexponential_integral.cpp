// The periods of an elliptic curve: a quotient by d/dy, on which d/dx acts.
#include <iostream>

#include <oremod/oremod.hpp>

int main() {
  using namespace oremod;
  const Ring ring = differential_ring(Symbol("x"));
  const Function form = read_function("1/sqrt(y*(y-1)*(y-x))", {ring, derivation(Symbol("y"))});
  const Quotient periods(form.element(), Symbol("y"));
  const Operator telescoper = annihilator(periods(form.element()));
  const ModuleElement certificate = periods.certificate(telescoper(form.element()));
  std::cout << telescoper.to_string() << "\ngives the derivative of "
            << form.expression_of(certificate).to_string() << "\n";
  return telescoper == parse_operator("4*x*(x-1)*D^2+4*(2*x-1)*D+1", ring) ? 0 : 1;  // Legendre's
}
