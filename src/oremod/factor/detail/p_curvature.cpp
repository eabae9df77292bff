#include <oremod/factor/detail/p_curvature.hpp>

#include <algorithm>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/detail/modular.hpp>
#include <oremod/ore/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

/// The operator's coefficients along a closed orbit of σ in the field 𝔽ₚ[x]/(modulus).
struct Cycle {
  PrimeField field;
  Words modulus;
  std::vector<std::vector<Words>> coefficients;
};

RandomPoint seeded_point(const Operator& a, Word prime, std::mt19937_64& random) {
  RandomPoint point{PrimeField(prime)};
  for (const Symbol parameter : parameters_of(a.coefficients(), shift_of(a)))
    point.set(parameter, random() % prime);
  return point;
}

/// xᵖ − x − c is irreducible for c ≠ 0, and its roots are one orbit.
Cycle ordinary_cycle(const Operator& a, Word prime, std::mt19937_64& random) {
  RandomPoint point = seeded_point(a, prime, random);
  Cycle cycle{point.field(), Words(prime + 1), {{}}};
  cycle.modulus[0] = 1 + random() % (prime - 1);
  cycle.modulus[1] = prime - 1;
  cycle.modulus[prime] = 1;
  for (const RationalFunction& c : a.coefficients()) {
    cycle.coefficients[0].push_back(
        cycle.field.divide(point.restrict(c.numerator(), shift_of(a).variable()), cycle.modulus)
            .second);
  }
  while (cycle.coefficients.size() < prime) {
    std::vector<Words> next = cycle.coefficients.back();
    for (Words& c : next) c = cycle.field.translate(c, 1);
    cycle.coefficients.push_back(std::move(next));
  }
  return cycle;
}

Cycle q_cycle(const Operator& a, Word period, std::mt19937_64& random) {
  const Shift& sigma = shift_of(a);
  Word prime = period * (random() % 1'000'000 + 1'000'000) + 1;
  while (!is_prime(prime)) prime += period;
  RandomPoint point = seeded_point(a, prime, random);
  point.set(*sigma.q(), point.field().power(1 + random() % (prime - 1),
                                            static_cast<long>((prime - 1) / period)));
  point.set(sigma.variable(), 1 + random() % (prime - 1));
  Cycle cycle{point.field(), {0, 1}, std::vector<std::vector<Words>>(period)};
  if (point[*sigma.q()] == 1) throw Unlucky{};
  for (const RationalFunction& c : a.coefficients()) {
    const Words values = point.shifted_values(c, sigma, period);
    for (std::size_t t = 0; t < period; ++t)
      cycle.coefficients[t].push_back(cycle.field.scale({values[t]}, 1));
  }
  return cycle;
}

/// Runs a solution round the cycle until its states are dependent over 𝔽ₚ. Each step multiplies
/// the state by the leading coefficient instead of dividing, which scales the roots by its norm.
Words characteristic_polynomial(const Cycle& cycle, std::mt19937_64& random) {
  const PrimeField& field = cycle.field;
  const std::size_t degree = cycle.modulus.size() - 1;
  const auto fold = [&](Words f) {
    for (std::size_t e = f.size(); e-- > degree; f.pop_back()) {
      for (std::size_t i = 0; i < std::min<std::size_t>(2, degree); ++i)
        f[e - degree + i] =
            field.subtract(f[e - degree + i], field.multiply(f[e], cycle.modulus[i]));
    }
    return f;
  };
  std::vector<Words> state(cycle.coefficients.front().size() - 1, Words(degree));
  for (Words& entry : state) std::ranges::generate(entry, [&] { return random() % field.prime(); });
  ModularEchelon echelon(field);
  while (true) {
    checkpoint();
    Words flat;
    for (Words entry : state) {
      entry.resize(degree);
      flat.insert(flat.end(), entry.begin(), entry.end());
    }
    if (std::optional<Words> relation = echelon.insert(std::move(flat)))
      return std::move(*relation);
    for (const std::vector<Words>& c : cycle.coefficients) {
      if (c.back().empty()) throw Unlucky{};
      Words next;
      for (std::size_t i = 0; i < state.size(); ++i)
        next = field.add(std::move(next), field.multiply(c[i], state[i]));
      for (std::size_t i = 1; i < state.size(); ++i)
        state[i - 1] = fold(field.multiply(c.back(), state[i]));
      state.back() = field.scale(fold(std::move(next)), field.prime() - 1);
    }
  }
}

}  // namespace

std::set<long> possible_factor_orders(const Operator& a) {
  std::set<long> possible;
  for (long order = 1; order < a.order(); ++order) possible.insert(order);
  // Seeded, so that what is called proved does not vary from run to run.
  std::mt19937_64 random(a.order());
  Word prime = 16;
  for (int attempt = 0, idle = 0; idle < 14 && !possible.empty(); ++attempt, ++idle) {
    if (attempt % 2 == 0) ++prime;
    while (!is_prime(prime)) ++prime;
    try {
      const Cycle cycle =
          shift_of(a).q() ? q_cycle(a, prime, random) : ordinary_cycle(a, prime, random);
      const Words polynomial = characteristic_polynomial(cycle, random);
      if (std::ssize(polynomial) <= a.order()) continue;
      std::set<long> sums{0};
      for (const long degree : cycle.field.factor_degrees(polynomial)) {
        for (const long sum : std::set(sums)) sums.insert(sum + degree);
      }
      if (std::erase_if(possible, [&](long order) { return !sums.contains(order); }) > 0) idle = 0;
    } catch (const Unlucky&) {
      continue;
    }
  }
  return possible;
}

}  // namespace oremod::detail
