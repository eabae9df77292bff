// The coefficients of germs: substitution, and the walls at their poles.
#include <algorithm>

#include <oremod/modules/functions/detail/atoms.hpp>
#include <oremod/ore/arith/detail/limits.hpp>

namespace oremod::detail {

// No image holds a later coordinate, so one substitution after another does them all at once.
RationalFunction Atoms::substituted(RationalFunction f, const std::vector<Shift>& shifts,
                                    const Images& images) const {
  for (std::size_t i = 0; i < std::min(shifts.size(), images.size()); ++i) {
    const Shift& sigma = shifts[i];
    const Form& image = images[i];
    if (!f.contains(sigma.variable())) continue;
    if (i < coordinates_.size() && sigma.index() == coordinates_[i] &&
        image.slopes == Form::variable(i).slopes) {
      f = sigma(f, image.constant);
    } else if (!sigma.q()) {
      f = f.substitute(sigma.variable(), image.in(coordinates_));
    } else {
      RationalFunction monomial = sigma.point(enforce(degree_limit, image.constant));
      for (std::size_t j = 0; j < coordinates_.size(); ++j) {
        if (image.slopes.at(j) != 0)
          monomial *= pow(RationalFunction(shifts_[j].variable()), image.slopes.at(j));
      }
      f = f.substitute(sigma.variable(), monomial);
    }
  }
  return f;
}

Factored Atoms::substituted(const Factored& f, const std::vector<Shift>& shifts,
                            const Images& images) {
  Factored result(f.constant());
  for (const auto& [prime, exponent] : f.factors())
    result *= pow(factorer_(substituted(prime, shifts, images)), exponent);
  return result;
}

RationalFunction Atoms::at(const RationalFunction& f, const Images& images) const {
  return substituted(f, shifts_, images);
}

Factored Atoms::at(const Factored& f, const Images& images) {
  return substituted(f, shifts_, images);
}

Mask Atoms::coordinates_of(const RationalFunction& f) const {
  Mask mask = 0;
  for (std::size_t i = 0; i < shifts_.size(); ++i)
    mask |= static_cast<Mask>(f.contains(shifts_[i].variable())) << i;
  return mask;
}

int Atoms::sign(Form form) const {
  form.slopes[0] = form.slopes[0] * tilt_.run + form.slopes[1] * tilt_.rise;
  return form.sign();
}

void Atoms::require(Region& region, const Form& condition) const {
  if (is_formal_) return;
  if (sign(condition) < 0) throw CheckFailed("an identity was used outside its region");
  region.add(condition);
}

void Atoms::avoid_zeros(Region& region, const Polynomial& prime) {
  auto wall = walls_.find(prime);
  if (wall == walls_.end()) {
    const Zeros zeros = zeros_of(prime, shifts_);
    if (!zeros.known)
      throw Unsupported(
          "the boundary terms cannot be accounted for: the recurrences of an inner sum are "
          "singular "
          "on a curve whose lattice points are not known");
    wall = walls_.emplace(prime, zeros.form).first;
  }
  if (wall->second) region.add(*wall->second * sign(*wall->second) + -1);
}

void Atoms::avoid_poles(Region& region, const RationalFunction& f) {
  if (is_formal_ || f.denominator().is_constant()) return;
  for (const auto& entry : factorer_(f.denominator()).factors()) avoid_zeros(region, entry.first);
}

void Atoms::avoid_poles(Region& region, const Factored& f) {
  for (const auto& [prime, exponent] : f.factors()) {
    if (exponent < 0 && !is_formal_) avoid_zeros(region, prime);
  }
}

}  // namespace oremod::detail
