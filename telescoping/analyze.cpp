#include <oremod/telescoping/analyze.hpp>

#include <algorithm>

#include <oremod/factor/detail/symmetry_plan.hpp>
#include <oremod/factor/symmetry.hpp>
#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/arith/normal_form.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/telescoping/detail/proper.hpp>

namespace oremod {
namespace {

bool is_summable(const detail::Omega& omega) {
  return omega.orbits().empty() &&
         detail::is_zero(omega.reduction().reduce({1}, omega.shell(), {})[0].coordinates);
}

/// The least ρ ≥ 1 such that Sₙ^(ρ−lag) takes one of the primes into the pole's class.
long steps_to_meet(const detail::Omega& omega, const Polynomial& pole,
                   const std::vector<Polynomial>& primes, long lag, long most) {
  for (long steps = 1; steps < most; ++steps) {
    const auto meets = [&](const Polynomial& prime) {
      return omega.k().distance(omega.n().move(prime, steps - lag), pole).has_value();
    };
    if (std::ranges::any_of(primes, meets)) return steps;
  }
  return most;
}

/// Counting needs no matrices, but it knows only the ordinary case.
std::vector<std::size_t> eigenspace_dimensions(const Term& term, const detail::Omega& omega) {
  if (!term.q())
    return detail::planned_dimensions(omega, detail::plan_symmetries(detail::TermSteps::of(omega)));
  const TelescopingModule module(omega.base());
  std::vector<std::size_t> dimensions;
  for (const Eigenspace& part :
       eigenspaces(module.polynomial_submodule(), automorphisms(module.polynomial_submodule())))
    dimensions.push_back(part.dimension());
  return dimensions;
}

}  // namespace

bool has_telescoper(const Term& term) {
  try {
    const detail::Omega omega(term);
    return true;
  } catch (const NoTelescoper&) {
    return false;
  }
}

// A pole can cancel only against a shift in n of a pole, or of a denominator of Sₙ(H)/H.
long abramov_le_bound(const Term& term) {
  const detail::Omega omega(term);
  if (is_summable(omega)) return 0;
  const Factored quotient_poles = omega.n_quotient().poles(omega.k().variable());
  std::vector<Polynomial> denominators;
  for (const auto& entry : quotient_poles.factors()) {
    if (omega.k().moves(entry.first)) denominators.push_back(entry.first);
  }
  long bound = 1;
  for (const Polynomial& pole : omega.term_poles()) {
    const long period = detail::integer_linear_type(pole, omega.n(), omega.k())->first;
    bound =
        std::max(bound, steps_to_meet(omega, pole, denominators, 1,
                                      steps_to_meet(omega, pole, omega.term_poles(), 0, period)));
  }
  return bound;
}

// The quotient in k is f/g, with each Γ on its own side and nothing cancelled. The bound is the
// greater degree, and in the q-case also the deeper pole at 0.
std::optional<long> mohammed_zeilberger_bound(const Term& term) {
  const std::optional<detail::ProperForm> form = detail::proper_form(term);
  if (!form) return std::nullopt;
  const Symbol k = term.variables()[1];
  const Symbol x = term.shift(k).variable();
  Factored f =
      detail::collapse(detail::shifted_over_itself({{}, {}, form->pure.powers}, {{k, 1}}), term.q())
          .value();
  Factored g;
  for (const detail::Gamma& gamma : form->pure.gammas) {
    const long slope = detail::slope(gamma.argument, k).get_num().get_si();
    const Factored rungs = detail::ladder(gamma, slope, term.q());
    if (slope * gamma.exponent > 0) {
      f *= rungs;
    } else {
      g /= rungs;
    }
  }
  if (!term.q()) return std::max(f.degree(x), g.degree(x));
  // The theorem takes z in z^k as generic. A rational q-term needs one more: 1 is no q-difference.
  const long rational = shift_antiquotient(f / g, term.shift(k)) ? 1 : 0;
  return std::max(f.degree(x), g.degree(x)) + std::max(-f.exponent_of(x), -g.exponent_of(x)) +
         rational;
}

Analysis analyze(const Term& term) {
  const detail::Omega omega(term);
  Analysis result{0, 0, omega.polynomial_dimension(), eigenspace_dimensions(term, omega),
                  omega.orbits()};
  std::ranges::sort(result.eigenspaces, std::greater());
  if (is_summable(omega)) return result;
  result.lower_bound = 1;
  result.upper_bound = static_cast<long>(result.dimension + omega.polar_dimension());
  if (omega.orbits().empty()) return result;
  // The order of the right factor depends only on the poles.
  result.lower_bound = detail::polar_order(omega);
  return result;
}

}  // namespace oremod
