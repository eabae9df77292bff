#include <oremod/ore/ore_ring.hpp>

namespace oremod {

Ring shift_ring(const Shift& sigma, const std::string& generator) {
  return Ring(Ring::Definition{
                  .generator = generator,
                  .one = 1,
                  .sigma = [sigma](const RationalFunction& f) { return sigma(f); },
                  .sigma_inverse = [sigma](const RationalFunction& f) { return sigma(f, -1); }},
              "shift " + sigma.variable().name(), sigma);
}

Ring differential_ring(Symbol x, const std::string& generator) {
  return Ring(Ring::Definition{.generator = generator,
                               .one = 1,
                               .delta = [x](const RationalFunction& f) { return f.derivative(x); }},
              "derivation " + x.name());
}

}  // namespace oremod
