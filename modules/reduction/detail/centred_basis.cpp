#include <oremod/modules/reduction/detail/centred_basis.hpp>

#include <oremod/modules/reduction/detail/reflection.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/modular/detail/krylov.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod::detail {

// With r for the multiplier, r·τ(r) is constant, so r is P/τ(P) up to a unit. Then P·H has a
// centre.
std::optional<Centre> centre(NormalForm& form, const Shift& sigma) {
  const Symbol x = sigma.variable();
  for (const RationalFunction& image : reflection_candidates(form.kernel, sigma)) {
    const std::optional<Factored> r = reflection_multiplier(form.kernel, sigma, image);
    if (!r) continue;
    Factored moved;
    for (const auto& [prime, exponent] : r->factors()) {
      if (exponent > 0 && sigma.moves(prime)) moved *= Factored::of_irreducible(prime, exponent);
    }
    const Factored power = Factored::of_irreducible(
        x, sigma.q() ? (*r * moved.substitute(x, image)).exponent_of(x) : 0);
    const std::optional<Factored> root = root_of(power * power.substitute(x, image), 2);
    if (!root) continue;
    form = {form.kernel * sigma(moved) / moved, form.shell / moved};
    return Centre{image, (power / *root).expand()};
  }
  return std::nullopt;
}

CentredBasis::CentredBasis(const Centre& centre, const PolynomialReducer& reducer,
                           const Shift& sigma) {
  const RationalFunction x = sigma.variable();
  const std::size_t size = reducer.exponents().size();
  std::vector<Vector> columns;
  RandomPoint point;
  ModularEchelon independent(point.field());
  const auto offer = [&](const RationalFunction& p) {
    if (columns.size() == size) return;
    PolynomialReducer::Result reduced = reducer.reduce(p);
    if (independent.insert(values_at(reduced.coordinates, point))) return;
    polynomials_.push_back(p);
    preimages_.push_back(std::move(reduced.preimage));
    columns.push_back(std::move(reduced.coordinates));
  };
  const long reach = degree_in(centre.unit, sigma.variable());
  for (long i = sigma.q() ? (reach + (reach > 0 ? 1 : 0)) / 2 : 0; columns.size() < size; ++i) {
    checkpoint();
    if (!sigma.q()) {
      offer(pow(x - centre.image, i));
      continue;
    }
    for (const long sign : {1, -1}) offer(pow(x, i) + sign * centre.unit * pow(centre.image, i));
  }
  from_powers_ = inverse(Matrix::from_columns(size, std::move(columns)));
}

Matrix CentredBasis::convert(std::vector<Vector> coordinates) const {
  return from_powers_ * Matrix::from_columns(polynomials_.size(), std::move(coordinates));
}

RationalFunction CentredBasis::preimage(const Vector& coordinates) const {
  Vector terms;
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    if (!preimages_[i].is_zero()) terms.push_back(-coordinates[i] * preimages_[i]);
  }
  return add_all(std::move(terms));
}

}  // namespace oremod::detail
