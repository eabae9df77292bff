#include <oremod/factor/detail/symmetry_plan.hpp>

#include <algorithm>

#include <oremod/modules/detail/spectrum.hpp>
#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/arith/normal_form.hpp>

namespace oremod::detail {
namespace {

Factored n_step(const TermSteps& term, const Factored& f) {
  return term.n(f) * term.n_quotient;
}

/// Scales a map with Sₙ·map = twist·map·Sₙ so that the twist becomes 1. A twist like −1 stays.
bool untwist(const TermSteps& term, Substitution& map, const Factored& twist) {
  if (twist.contains(map.x)) return false;
  const std::optional<Factored> scale = shift_antiquotient(pow(twist, -1), term.n);
  if (scale) map.multiplier *= *scale;
  return scale.has_value();
}

SymmetryPlan plan_translation(const TermSteps& term) {
  const Substitution unit = unit_step(term);
  const RationalFunction t = eigenvalue();
  for (const auto& [image, period] : translation_candidates(term)) {
    std::optional<Substitution> map = lift_translation(term, image);
    if (!map || !untwist(term, *map, n_step(term, (*map)({})) / (*map)(n_step(term, {})))) continue;
    const Factored constant =
        map->repeated({}, period) / (term.k.q() ? Factored() : unit.multiplier);
    return {*map, period, (pow(t, period) - constant.expand()).numerator(), {}, {}};
  }
  return {unit, 1, (t - 1).numerator(), {}, {}};
}

/// The a of k → a·n + c − k.
Rational centre_slope(const TermSteps& term, const RationalFunction& image) {
  const Symbol n = term.n.variable();
  return term.n.q() ? Rational(degree_in(image, n)) : slope(image, n);
}

/// A reflection about a moving centre commutes with Sₙ only after a translation by that move.
/// On a piece where this translation is a constant, or everywhere if it is a power of Sₖ.
std::optional<Substitution> normalized(const TermSteps& term, const SymmetryPlan& plan,
                                       const Polynomial& factor, Substitution map) {
  const Rational move = centre_slope(term, map.image);
  const bool whole = move.get_den() == 1;
  const Rational steps = whole ? move : Rational(move * plan.period);
  if (steps.get_den() != 1) return std::nullopt;
  const long count = std::abs(steps.get_num().get_si());
  const RationalFunction scalar =
      whole ? 1 : remainder(pow(RationalFunction(eigenvalue()), count), factor, eigenvalue());
  if (scalar.contains(eigenvalue())) return std::nullopt;
  const Substitution step = whole ? unit_step(term) : plan.translation;
  const Factored before = n_step(term, map({}));
  const Factored after = map(n_step(term, {}));
  const Factored twist = steps >= 0 ? step.repeated(before, count) / after / Factored(scalar)
                                    : before / step.repeated(after, count) * Factored(scalar);
  if (!untwist(term, map, twist)) return std::nullopt;
  const std::optional<Factored> root = root_of(map(map({})), 2);
  if (!root) return std::nullopt;
  // The leading constant is made positive so that T = 1 on the invariants of a symmetric term.
  map.multiplier /= *root;
  if (map.multiplier.constant() < 0) map.multiplier *= Factored(-1);
  return map;
}

void plan_reflection(const TermSteps& term, SymmetryPlan& plan, const Substitution& reflection) {
  const Symbol t = eigenvalue();
  // reflection·U·reflection⁻¹ = κ/U, or κ·U for qᵏ → −qᵏ.
  const Substitution& u = plan.translation;
  const bool inverts = !term.k.q() || plan.period == 1;
  const RationalFunction kappa =
      (u(reflection(inverts ? u({}) : Factored())) / reflection(inverts ? Factored() : u({})))
          .expand();
  const RationalFunction conjugate = inverts ? kappa / t : t / kappa;
  const bool everywhere = centre_slope(term, reflection.image).get_den() == 1;
  std::optional<std::size_t> shared;
  for (std::size_t i = 0; i < plan.pieces.size(); ++i) {
    SymmetryPlan::Piece& piece = plan.pieces[i];
    const auto vanishes = [&](const RationalFunction& f) {
      return remainder(f.numerator(), piece.factor, t).is_zero();
    };
    if (piece.reflection || !vanishes(RationalFunction(piece.factor).substitute(t, conjugate)))
      continue;
    if (!shared || !everywhere) {
      const std::optional<Substitution> map = normalized(term, plan, piece.factor, reflection);
      if (!map) continue;
      shared = plan.reflections.size();
      plan.reflections.push_back({*map, everywhere ? std::nullopt : std::optional(i)});
    }
    piece.reflection = shared;
    piece.commutes = vanishes(conjugate - t);
  }
}

std::string describe(const TermSteps& term, const Substitution& map) {
  const Symbol k = term.k.variable();
  if (term.k.q()) return k.name() + " -> " + map.image.to_string();
  const Rational sign = slope(map.image, k);
  const RationalFunction offset = map.image - sign * RationalFunction(k);
  return k.name() + " -> " +
         (sign > 0 ? sum_text({k.name(), offset.to_string()})
                   : (offset.is_zero() ? "" : offset.to_string()) + "-" + k.name());
}

}  // namespace

SymmetryPlan plan_symmetries(const TermSteps& term) {
  SymmetryPlan plan = plan_translation(term);
  for (Polynomial& factor : primary_factors(plan.minimal))
    plan.pieces.push_back({std::move(factor)});
  for (const RationalFunction& image : reflection_candidates(term.kernel, term.k)) {
    if (std::ranges::all_of(plan.pieces, [](const SymmetryPlan::Piece& piece) {
          return piece.reflection.has_value();
        }))
      break;
    if (const auto reflection = lift_reflection(term, image))
      plan_reflection(term, plan, *reflection);
  }
  return plan;
}

// Each eigenvalue λ of the translation gives a module of rank one for the step 1/period. Its
// kernel has a period-th of the degree, and its leading terms cancel for one λ at most. On such a
// module a reflection is triangular with alternating signs. If the reflection moves λ instead, it
// has trace 0.
std::vector<std::size_t> planned_dimensions(const Omega& omega, const SymmetryPlan& plan) {
  const bool cancels = omega.reduction().polynomials().leading_terms_cancel();
  const std::size_t each = (omega.polynomial_dimension() + (cancels ? 1 : 0)) / plan.period;
  const Symbol x = omega.k().variable();
  Factored at_infinity(plan.translation.multiplier.constant());
  for (const auto& [factor, exponent] : plan.translation.multiplier.factors())
    at_infinity *= pow(Factored(factor.leading_coefficient(x)), exponent);
  std::vector<std::size_t> dimensions;
  if (omega.polynomial_dimension() == 0) return dimensions;
  for (const SymmetryPlan::Piece& piece : plan.pieces) {
    const std::size_t degree = piece.factor.degree(eigenvalue());
    const bool loses_one =
        cancels &&
        RationalFunction(piece.factor).substitute(eigenvalue(), at_infinity.expand()).is_zero();
    const std::size_t size = each - (loses_one ? 1 : 0);
    const std::size_t odd = !piece.reflection ? 0
                            : piece.commutes  ? degree * (size / 2)
                                              : degree * size / 2;
    dimensions.insert(dimensions.end(), {degree * size - odd, odd});
  }
  std::erase(dimensions, 0);
  return dimensions;
}

std::vector<std::pair<Matrix, std::string>> planned_matrices(
    const TermSteps& term, const std::function<Matrix(const Substitution&)>& matrix_of) {
  const SymmetryPlan plan = plan_symmetries(term);
  std::vector<std::pair<Matrix, std::string>> result;
  if (plan.period > 1)
    result.emplace_back(matrix_of(plan.translation), describe(term, plan.translation));
  for (const auto& [map, piece] : plan.reflections) {
    Matrix matrix = matrix_of(map);
    if (piece) {  // the identity on the other pieces
      const Matrix one = Matrix::identity(matrix.row_count());
      const Matrix onto = apply_polynomial(idempotent(plan.pieces[*piece].factor, plan.minimal),
                                           result.front().first, one);
      matrix = (matrix + RationalFunction(-1) * one) * onto + one;
    }
    result.emplace_back(std::move(matrix), describe(term, map));
  }
  return result;
}

}  // namespace oremod::detail
