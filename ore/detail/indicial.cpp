#include <oremod/ore/detail/indicial.hpp>

namespace oremod::detail {

Indicial indicial(const std::vector<Polynomial>& coefficients, const Shift& sigma, Place place) {
  const Symbol x = sigma.variable();
  // An ordinary operator is rewritten in powers of Δ, each of which lowers the degree by one.
  std::vector<Polynomial> c = coefficients;
  for (std::size_t low = 0; !sigma.q() && low < c.size(); ++low) {
    for (std::size_t i = c.size() - 1; i > low; --i) c[i - 1] += c[i];
  }
  std::optional<Indicial> best;
  Polynomial weight = 1;
  for (long i = 0; i < std::ssize(c);
       weight *= sigma.q() ? Polynomial(x) : Polynomial(x) - i, ++i) {
    if (c[i].is_zero()) continue;
    const long power = place == Place::zero ? c[i].valuation(x) : c[i].degree(x);
    const long rise = sigma.q() ? power : power - i;
    if (!best || (place == Place::zero ? rise < best->rise : rise > best->rise)) best = {0, rise};
    if (rise == best->rise) best->polynomial += c[i].coefficient(x, power) * weight;
  }
  return best.value();
}

long degree_of(const Operator& a) {
  long degree = 0;
  for (const RationalFunction& c : a.coefficients())
    degree = std::max(degree, c.numerator().degree(a.ring().shift()->variable()));
  return degree;
}

}  // namespace oremod::detail
