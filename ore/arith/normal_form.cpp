#include <oremod/ore/arith/normal_form.hpp>

#include <algorithm>
#include <tuple>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/orbits.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>

namespace oremod {
namespace detail {

long Orbit::net_exponent() const {
  long total = 0;
  for (const auto& entry : exponents) total += entry.second;
  return total;
}

std::optional<long> q_logarithm(const RationalFunction& f, const Shift& sigma) {
  if (!sigma.q()) return std::nullopt;
  const long power = detail::degree_in(f, *sigma.q());
  return f == sigma.point(power) ? std::optional(power) : std::nullopt;
}

void add_to_orbits(std::vector<Orbit>& orbits, const Polynomial& factor, long exponent,
                   const Shift& sigma) {
  for (Orbit& orbit : orbits) {
    if (const auto position = sigma.distance(orbit.base, factor)) {
      orbit.exponents[enforce(distance_limit, *position)] += exponent;
      return;
    }
  }
  orbits.push_back({factor, {{0, exponent}}});
}

namespace {

/// α/β, if the prime is a polynomial in αn + βk, or in q^(αn + βk) up to a monomial.
std::optional<Rational> slope_of(const Polynomial& prime, const Shift& n, const Shift& k) {
  if (!k.q())
    return RationalFunction(prime.derivative(n.variable()), prime.derivative(k.variable()))
        .as_rational();
  const std::vector<Monomial> terms = terms_of(prime, {n.variable(), k.variable()});
  std::optional<Rational> slope;
  for (const Monomial& term : terms) {
    const long rise = term.exponents[0] - terms[0].exponents[0];
    const long run = term.exponents[1] - terms[0].exponents[1];
    if (run == 0 ? rise != 0 : slope && *slope != fraction(rise, run)) return std::nullopt;
    if (run != 0) slope = fraction(rise, run);
  }
  return slope;
}

}  // namespace

std::optional<std::pair<long, long>> integer_linear_type(const Polynomial& prime, const Shift& n,
                                                         const Shift& k) {
  const std::optional<Rational> slope = slope_of(prime, n, k);
  if (!slope) return std::nullopt;
  return std::pair(enforce(slope_limit, slope->get_den()), enforce(slope_limit, slope->get_num()));
}

std::vector<Orbit> orbits_of(const Factored& f, const Shift& sigma) {
  std::vector<Orbit> orbits;
  for (const auto& [factor, exponent] : f.factors()) {
    if (sigma.moves(factor)) add_to_orbits(orbits, factor, exponent, sigma);
  }
  return orbits;
}

}  // namespace detail

namespace {

/// Cancels zeros against poles of the same orbit, the nearest pairs first to keep the shell small.
NormalForm cancel_pairs(const Factored& ratio, const Shift& sigma, bool polynomial_shell) {
  Factored shell;
  for (detail::Orbit& orbit : detail::orbits_of(ratio, sigma)) {
    std::vector<std::tuple<long, long, long>> pairs;
    for (const auto& [zero, above] : orbit.exponents) {
      for (const auto& [pole, below] : orbit.exponents) {
        if (above > 0 && below < 0 && (zero > pole || !polynomial_shell))
          pairs.emplace_back(std::abs(zero - pole), zero, pole);
      }
    }
    std::ranges::sort(pairs);
    for (const auto& [gap, zero, pole] : pairs) {
      const long times = std::min(orbit.exponents[zero], -orbit.exponents[pole]);
      orbit.exponents[zero] -= times;
      orbit.exponents[pole] += times;
      for (long i = 0; times > 0 && i < gap; ++i) {
        shell *= Factored::of_irreducible(sigma.move(orbit.base, std::min(zero, pole) + i),
                                          zero > pole ? times : -times);
      }
    }
  }
  return {ratio * shell / sigma(shell), shell};
}

}  // namespace

NormalForm rational_normal_form(const Factored& ratio, const Shift& sigma) {
  return cancel_pairs(ratio, sigma, false);
}

NormalForm polynomial_normal_form(const Factored& ratio, const Shift& sigma) {
  return cancel_pairs(ratio, sigma, true);
}

std::optional<Factored> shift_antiquotient(const Factored& ratio, const Shift& sigma) {
  auto [kernel, shell] = rational_normal_form(ratio, sigma);
  if (sigma.q()) {
    const long power = kernel.exponent_of(*sigma.q());
    kernel *= Factored::of_irreducible(*sigma.q(), -power);
    shell *= Factored::of_irreducible(sigma.variable(), power);
  }
  if (!kernel.is_one()) return std::nullopt;
  return shell;
}

}  // namespace oremod
