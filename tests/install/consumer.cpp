#include <oremod/oremod.hpp>

int main() {
  return oremod::recurrence("sum(binomial(n,k)^2,k,0,n)").closed_form == "binomial(2*n,n)" ? 0 : 1;
}
