// With the connection P/d and the vector u/e, let w₀ = u and wᵢ₊₁(n) = P(n)·wᵢ(n+1). The residual
// is Σ cᵢ·wᵢ·∏ d(n+j)·∏ e(n+l), over i ≤ j < r, and over l ≤ r other than i. It vanishes at a point
// if the relation holds there, and no denominator is 0.

#include <oremod/ore/modular/detail/residual.hpp>

#include <algorithm>
#include <atomic>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/ore/modular/detail/system.hpp>

namespace oremod::detail {
namespace {

/// Bounds on some polynomials at once.
struct Majorant {
  /// In each symbol, and then in all.
  std::vector<std::size_t> degrees;
  /// For each power of the first symbol, the total magnitude of its coefficient.
  std::vector<Integer> norms;

  Majorant(const std::vector<Polynomial>& all, const std::vector<Symbol>& symbols)
      : degrees(symbols.size() + 1) {
    for (const Polynomial& p : all) {
      for (std::size_t i = 0; i <= symbols.size() && !p.is_zero(); ++i)
        degrees[i] = std::max<long>(degrees[i],
                                    i < symbols.size() ? p.degree(symbols[i]) : p.total_degree());
      norms.resize(degrees[0] + 1);
      std::vector<Integer> own(norms.size());
      for (const Monomial& term : terms_of(p, {symbols[0]}))
        own[term.exponents[0]] += abs(term.coefficient);
      for (std::size_t e = 0; e < own.size(); ++e) norms[e] = std::max(norms[e], own[e]);
    }
  }

  /// The total magnitude of the coefficients, after a shift.
  Integer norm(std::size_t shift) const {
    Integer total;
    for (auto each = norms.rbegin(); each != norms.rend(); ++each)
      total = total * (shift + 1) + *each;
    return total;
  }
};

/// A polynomial is 0 if it vanishes at a base plus every exponent vector that its degrees allow.
void add_runs(std::vector<Run>& runs, LaneVector start, std::size_t symbol, std::size_t room,
              const std::vector<std::size_t>& degrees, const LaneField& field) {
  if (symbol == start.size()) return runs.push_back({start, std::min(degrees[0], room) + 1});
  for (std::size_t e = 0; e <= std::min(room, degrees[symbol]); ++e) {
    add_runs(runs, start, symbol + 1, room - e, degrees, field);
    start[symbol] = field.add(start[symbol], field.one());
  }
}

bool vanishes_modulo(const Words& primes, const Evaluator& evaluator,
                     const std::vector<std::size_t>& degrees) {
  const LaneField field(primes);
  LaneVector base(degrees.size() - 1);
  for (Lanes& value : base) value = field.random();
  std::vector<Run> runs;
  add_runs(runs, base, 1, degrees.back(), degrees, field);
  return std::ranges::all_of(evaluator(field, runs).front(), [](const Lanes& x) {
    return std::ranges::none_of(x.at, std::identity());
  });
}

}  // namespace

std::optional<bool> is_relation_by_values(const Vector& c, const Matrix& connection,
                                          const Vector& v, const Shift& sigma) {
  if (sigma.q() || c.size() < 4) return std::nullopt;
  const std::size_t order = c.size() - 1;
  const Vector entries = joined(connection.transposed());
  System system{parameters_of(joined(joined(c, entries), v), sigma),
                std::nullopt,
                v.size(),
                std::vector<std::size_t>(order),
                {clear_denominators(v)},
                clear_denominators(entries),
                {}};
  system.symbols.insert(system.symbols.begin(), sigma.variable());
  const std::vector<Polynomial> candidate = clear_denominators(c).numerators;
  std::vector<Polynomial> steps = system.connection.numerators;
  steps.push_back(system.connection.denominator);
  const Majorant of_c(candidate, system.symbols);
  const Majorant of_step(steps, system.symbols);
  const Majorant of_u(system.given[0].numerators, system.symbols);
  const Majorant of_e({system.given[0].denominator}, system.symbols);

  std::vector<std::size_t> degrees;
  for (std::size_t i = 0; i <= system.symbols.size(); ++i)
    degrees.push_back(of_c.degrees[i] + of_u.degrees[i] +
                      order * (of_step.degrees[i] + of_e.degrees[i]));
  // A degree far above the relation's means that exact steps cancel much. The points multiply with
  // each symbol, and exact products do not to the same extent.
  const bool is_univariate = system.symbols.size() == 1;
  double excess = 1;
  for (std::size_t i = 0; i < system.symbols.size(); ++i)
    excess *= static_cast<double>(degrees[i] + 1) /
              static_cast<double>(of_c.degrees[i] + (is_univariate ? 20 : 1));
  if (excess > (is_univariate ? 5 : 12)) return std::nullopt;

  // The product of the primes exceeds each coefficient.
  Integer bound = (order + 1) * of_c.norm(0) * of_u.norm(order) * of_e.norm(0);
  for (std::size_t j = 0; j < order; ++j) bound *= v.size() * of_step.norm(j) * of_e.norm(j + 1);
  std::vector<Words> batches(bit_length(bound) / (prime_bits - 1) / lane_count + 1);
  const Evaluator evaluator(system, candidate);
  return with_retries([&] {
    PrimeSupply supply;
    for (Words& primes : batches) primes = supply.next();
    std::atomic<bool> holds = true;
    parallel_for(batches.size(), [&](std::size_t i) {
      if (!vanishes_modulo(batches[i], evaluator, degrees)) holds = false;
    });
    return holds.load();
  });
}

}  // namespace oremod::detail
