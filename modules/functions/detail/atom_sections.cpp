// A section is a product of atoms in x, placed on the class n = period·x + residue of the first
// coordinate, and 0 on the other classes.
#include <numeric>

#include <oremod/modules/functions/detail/atoms.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>

namespace oremod::detail {

Germ Atoms::on_class(long period, long residue, const std::function<Germ(const Form&)>& germ_at) {
  for (long finer = period;;) {
    try {
      Germ total;
      for (long r = residue; r < finer; r += period)
        total.add(placed(germ_at(Form::variable(0) * finer + r), finer, r));
      return total;
    } catch (const Refine& refine) {
      if (refine.coordinate != 0) throw;
      finer = enforce(period_limit, finer * refine.modulus);
    }
  }
}

// In the q-case, qˣ is a root of qⁿ, so its powers below the period go into the sections.
Germ Atoms::placed(const Germ& germ, long period, long residue) {
  if (period == 1) return germ;
  Germ result;
  for (const Form& condition : germ.region.forms())
    result.region.add(Form::variable(0) + (period * (condition.constant + 1) - residue - 1));
  const Symbol n = shifts_[0].variable();
  const Symbol root("<root>");
  for (const auto& [product, coefficient] : germ.terms) {
    Vector parts;
    if (q_) {
      const Polynomial modulus =
          (pow(RationalFunction(root), period) * shifts_[0].point(residue) - n).numerator();
      const RationalFunction f = coefficient.substitute(n, root);
      parts = coefficients_in(
          remainder(f.numerator() * inverse_modulo(f.denominator(), modulus, root), modulus, root),
          root);
    } else {
      parts = {coefficient.substitute(n, (RationalFunction(n) - residue) / period)};
    }
    for (long power = 0; power < std::ssize(parts); ++power) {
      if (parts[power].is_zero()) continue;
      const AtomProduct& atom = section({product, period, residue, power});
      result.add(atom, parts[power]);
      result.region.add(domain_of(atom));
      avoid_poles(result.region, parts[power]);
    }
  }
  return result;
}

const AtomProduct& Atoms::section(const Section& key) {
  if (const auto known = sections_.find(key); known != sections_.end()) return known->second;
  const Germ inner{{{key.product, pow(RationalFunction(shifts_[0].variable()), key.power)}},
                   domain_of(key.product)};
  const auto at_images = [this, inner, key](const Images& images) {
    const Form offset = images[0] + -key.residue;
    const long classes = key.period / std::gcd(key.period, offset.slopes[0]);
    Germ total;
    for (long r = 0; r < classes; ++r) {
      if (offset(Point{r}) % key.period != 0) continue;
      total.add(on_class(classes, r, [&](const Form& n) {
        return at(inner, {rounded_down(offset(Images{n}), key.period)});
      }));
    }
    return total;
  };
  const AtomProduct atom = define(1, placed({{}, inner.region}, key.period, key.residue).region,
                                  at_images, [this, inner, key](Symbol x) {
                                    return placed(derivative(inner, x), key.period, key.residue);
                                  });
  atoms_.back().period = enforce(index_limit, key.period * period_of(key.product));
  atoms_.back().is_term = is_hypergeometric(key.product);
  return sections_[key] = atom;
}

long Atoms::period_of(const AtomProduct& atoms) const {
  long period = 1;
  for (const auto& entry : atoms) period = std::lcm(period, atoms_[entry.first].period);
  return period;
}

}  // namespace oremod::detail
