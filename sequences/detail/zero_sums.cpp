#include <oremod/sequences/detail/zero_sums.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/modular/detail/guesser.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/modular/detail/krylov.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod::detail {

namespace {

/// The submodule that the elements generate, if its values are 0.
std::optional<EchelonBasis> vanishing_submodule(Realization& a,
                                                const std::vector<ModuleElement>& elements) {
  EchelonBasis basis = Submodule::generated_by(a.element.module(), elements).basis();
  Threshold threshold(a.shift(), a.from);
  for (const Vector& relation : basis.vectors) threshold.pass_poles(relation);
  Realization later = a;
  later.advance_to(threshold.value());
  for (const Vector& relation : basis.vectors) {
    if (!later.value(relation).is_zero()) return std::nullopt;
  }
  a = std::move(later);
  return basis;
}

/// How many of the first `count` values come before their last run of zeros, modulo a prime.
long nonzero_length(const Realization& a, long count) {
  return with_retries([&] {
    RandomPoint point;
    point.set(a.shift().variable(), point.value(a.shift().point(a.from)));
    std::vector<Words> rows = a.states(count, point);
    Words values(count);
    for (std::size_t i = 0; i < a.dimension(); ++i) {
      const Words c = point.shifted_values(a.element.coordinates()[i], a.shift(), count);
      for (long t = 0; t < count; ++t)
        values[t] = point.field().add(values[t], point.field().multiply(c[t], rows[t][i]));
    }
    PrimeField::trim(values);
    return std::ssize(values);
  });
}

/// As vanishes_from(), for values that are 0 at first.
std::optional<long> proved_zero(Realization a) {
  // Up to this order, the element's own submodule is found sooner than a search ends.
  constexpr long most_generated = 3;
  while (!a.element.is_zero() && !is_zero(a.state)) {
    if (order_of(a.element) <= most_generated)
      return vanishing_submodule(a, {a.element}) ? std::optional(a.from) : std::nullopt;
    const EchelonBasis found = find_zero_sums(a, 2 * std::ssize(a.state) + 8).basis;
    if (found.vectors.empty()) return zero_by_operator(a.sequence(a.from, nullptr));
    a = modulo(a, found);
  }
  return a.from;
}

}  // namespace

FoundZeroSums find_zero_sums(Realization& a, long degree) {
  const long size = std::ssize(a.state);
  const Guesser guesser{
      a.shift(), a.from,
      [&](std::size_t count, RandomPoint& point) { return a.states(count, point); },
      parameters_of(joined(joined(a.connection()), a.state), a.shift())};
  try {
    report("looking for zero sums");
    const Approximants fit =
        guesser.fit(0, std::min(Guesser::points_for(size, degree), Guesser::most_points));
    FoundZeroSums found{{}, fit.least_degree};
    if (fit.relations.empty()) return found;
    std::vector<ModuleElement> elements;
    for (Vector& relation : guesser.lift(0, Guesser::points_for(size, fit.least_degree + 1), size))
      elements.push_back(a.element.module().element(std::move(relation)));
    found.basis = vanishing_submodule(a, elements).value_or(EchelonBasis());
    return found;
  } catch (const Unlucky&) {
    return {};
  } catch (const LimitExceeded&) {
    return {};
  }
}

Realization modulo(const Realization& a, const EchelonBasis& zero_sums) {
  const OreModule& module = a.element.module();
  Vector state;
  for (std::size_t i = 0; i < a.dimension(); ++i) {
    if (std::ranges::count(zero_sums.pivots, i) == 0) state.push_back(a.state[i]);
  }
  return {quotient(module, Submodule(Unchecked{}, module, zero_sums))(a.element), a.from,
          std::move(state)};
}

std::optional<long> vanishes_from(Realization a) {
  const long run = std::ssize(a.state) + 2;
  if (nonzero_length(a, run) == 0) {
    if (const std::optional<long> from = proved_zero(a)) return from;
  }
  const long count = std::max(index_limit.most - a.from, 0L) + run;
  const long length = nonzero_length(a, count);
  if (length > count - run) return std::nullopt;
  a.advance_to(a.from + length);
  return proved_zero(std::move(a));
}

}  // namespace oremod::detail
