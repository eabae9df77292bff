// Splits a module by a symmetry that the caller supplies: here k → n − k, written out by hand.
#include <iostream>

#include <oremod/modules/eigenspace.hpp>
#include <oremod/modules/functions/telescoping_module.hpp>

int main() {
  using namespace oremod;
  const TelescopingModule module(Term::parse("binomial(n,k)^5"));

  // The term is symmetric, so the map only has to act on its rational multipliers.
  std::vector<Vector> images;
  for (const Factored& multiplier : module.basis()) {
    const Factored mirrored = multiplier.substitute(Symbol("k"), RationalFunction::parse("n-k"));
    images.push_back(module.class_of(module.base() * mirrored).coordinates());
  }
  // The constructor checks that the map commutes with the shift of n.
  const ModuleMap mirror(module, module, Matrix::from_columns(module.dimension(), images),
                         "the mirror");

  const ModuleElement h = module.class_of(Term::parse("k*binomial(n,k)^5"));
  long total = 0;
  for (const Eigenspace& part : eigenspaces(module, {mirror})) {
    const Operator factor = annihilator(part.project(h));
    std::cout << "order " << factor.order() << " where " << part.description() << "\n";
    total += factor.order();
  }
  return total == 5 && annihilator(h).order() == total ? 0 : 1;
}
