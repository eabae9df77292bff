// With the connection P/d and the vector u/e, let w₀ = u and wᵢ₊₁(n) = P(n)·wᵢ(n+1). The residual
// is Σ cᵢ·wᵢ·∏ d(n+j)·∏ e(n+l), over i ≤ j < r, and over l ≤ r other than i. It vanishes at a point
// if the relation holds there, and no denominator is 0.

#include <oremod/ore/modular/detail/residual.hpp>

#include <algorithm>
#include <atomic>
#include <bit>

#include <oremod/ore/arith/detail/factorer.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/ore/modular/detail/system.hpp>

namespace oremod::detail {
namespace {

/// Bounds on a polynomial, which carry over to sums and products. The default bounds 0.
struct Majorant {
  /// In each symbol, and then in all.
  std::vector<std::size_t> degrees;
  /// The total magnitude of the coefficients.
  Integer norm;

  Majorant& operator+=(const Majorant& other) {
    if (other.norm == 0) return *this;
    degrees.resize(other.degrees.size());
    for (std::size_t i = 0; i < degrees.size(); ++i)
      degrees[i] = std::max(degrees[i], other.degrees[i]);
    norm += other.norm;
    return *this;
  }

  Majorant operator*(const Majorant& other) const {
    if (norm == 0 || other.norm == 0) return {};
    Majorant result{degrees, norm * other.norm};
    for (std::size_t i = 0; i < degrees.size(); ++i) result.degrees[i] += other.degrees[i];
    return result;
  }
};

/// Of p(n), p(n+1), …, p(n+count−1).
std::vector<Majorant> shifted_majorants(const Polynomial& p, const System& system,
                                        std::size_t count) {
  const std::vector<Symbol>& symbols = system.symbols;
  std::vector<Majorant> result(count);
  if (p.is_zero()) return result;
  std::vector<std::size_t> degrees;
  for (const Symbol x : symbols) degrees.push_back(p.degree(x));
  degrees.push_back(p.total_degree());
  if (system.q) {
    const std::vector<Monomial> terms = terms_of(p, {symbols[0], symbols[*system.q]});
    for (std::size_t shift = 0; shift < count; ++shift) {
      Majorant& own = result[shift] = {degrees, 0};
      own.degrees.back() += shift * degrees[0];
      for (const auto& [c, exponents] : terms) {
        own.norm += abs(c);
        own.degrees[*system.q] =
            std::max(own.degrees[*system.q], exponents[1] + shift * exponents[0]);
      }
    }
    return result;
  }
  std::vector<Integer> norms(degrees[0] + 1);
  for (const Monomial& term : terms_of(p, {symbols[0]}))
    norms[term.exponents[0]] += abs(term.coefficient);
  for (std::size_t shift = 0; shift < count; ++shift) {
    result[shift].degrees = degrees;
    for (auto each = norms.rbegin(); each != norms.rend(); ++each)
      (result[shift].norm *= shift + 1) += *each;
  }
  return result;
}

/// Of each entry of the residual. The entries of the connection differ much in size, so each has
/// its own bound, and `sums` has those of the columns of P(n)·…·P(n+i−1).
Majorant residual_majorant(const System& system, const std::vector<Polynomial>& candidate) {
  const std::size_t first = system.given.size() - 1;
  const std::size_t count = candidate.size() - first;
  const std::size_t size = system.dimension;
  const auto of_all = [&](const std::vector<Polynomial>& all, std::size_t shifts) {
    std::vector<std::vector<Majorant>> result(all.size());
    parallel_for(all.size(),
                 [&](std::size_t i) { result[i] = shifted_majorants(all[i], system, shifts); });
    return result;
  };
  const auto c = of_all(candidate, 1);
  const auto p = of_all(system.connection.numerators, count);
  const auto u = of_all(system.given.back().numerators, count);
  const auto d = shifted_majorants(system.connection.denominator, system, count);
  const auto e = shifted_majorants(system.given.back().denominator, system, count);
  // Horner's rule on the denominators; `below` is the product of the e(n+l) with l < i.
  Majorant below = shifted_majorants(1, system, 1)[0];
  std::vector<Majorant> sums(size, below);
  Majorant total;
  for (std::size_t i = 0; i < first; ++i) total += c[i][0] * e[0];
  for (std::size_t i = 0; i < count; ++i) {
    Majorant w;
    std::vector<Majorant> next(size);
    for (std::size_t row = 0; row < size; ++row) {
      w += sums[row] * u[row][i];
      for (std::size_t j = 0; j < size; ++j) next[j] += sums[row] * p[row * size + j][i];
    }
    if (i > 0) total = total * d[i - 1] * e[i];
    total += c[first + i][0] * w * below;
    below = below * e[i];
    sums = std::move(next);
  }
  return total;
}

/// A multiple of some denominators: an integer, and an exponent for each prime of a list.
struct Denominator {
  Integer constant = 1;
  std::vector<long> exponents = {};

  void multiply(const Denominator& other) {
    constant *= other.constant;
    exponents.resize(std::max(exponents.size(), other.exponents.size()));
    for (std::size_t i = 0; i < other.exponents.size(); ++i) exponents[i] += other.exponents[i];
  }

  /// Becomes a multiple of the other.
  void cover(const Denominator& other) {
    constant = lcm(constant, other.constant);
    exponents.resize(std::max(exponents.size(), other.exponents.size()));
    for (std::size_t i = 0; i < other.exponents.size(); ++i)
      exponents[i] = std::max(exponents[i], other.exponents[i]);
  }
};

/// The factor of ∏ d(n+j) that no path through the connection from the entries of v has in its
/// denominator. It divides the residual. With poles on several orbits it is most of that product.
Factored spare_factor(const Matrix& connection, const Vector& v, const Shift& sigma,
                      std::size_t order) {
  const std::size_t size = v.size();
  Factorer factorer;
  std::map<Polynomial, std::size_t> places;
  std::map<Polynomial, std::vector<std::size_t>> shifts;
  std::vector<std::pair<Integer, const Factored*>> entries;
  for (const Vector& column : connection.columns()) {
    for (const RationalFunction& entry : column) {
      const Integer content = entry.denominator().content();
      entries.emplace_back(content, &factorer(entry.denominator() / content));
    }
  }
  const auto shifted = [&](std::size_t entry, std::size_t steps) {
    Denominator result{entries[entry].first};
    for (const auto& [prime, exponent] : entries[entry].second->factors()) {
      if (sigma.q() && prime == *sigma.q()) continue;  // a shift changes its powers
      std::vector<std::size_t>& own = shifts[prime];
      while (own.size() <= steps)
        own.push_back(
            places.try_emplace(sigma.move(prime, std::ssize(own)), places.size()).first->second);
      result.exponents.resize(places.size());
      result.exponents[own[steps]] = exponent;
    }
    return result;
  };
  // For each column of the product of the steps so far, unless it is 0.
  std::vector<std::optional<Denominator>> columns(size, Denominator());
  Denominator cleared;
  Denominator needed;
  for (std::size_t i = 0; i < order; ++i) {
    std::vector<std::optional<Denominator>> next(size);
    Denominator common;
    for (std::size_t j = 0; j < size; ++j) {
      for (std::size_t row = 0; row < size; ++row) {
        if (connection(row, j).is_zero()) continue;
        Denominator path = shifted(j * size + row, i);
        common.cover(path);
        if (!columns[row]) continue;
        path.multiply(*columns[row]);
        (next[j] ? *next[j] : next[j].emplace()).cover(path);
      }
      if (next[j] && !v[j].is_zero()) needed.cover(*next[j]);
    }
    cleared.multiply(common);
    columns = std::move(next);
  }
  needed.exponents.resize(places.size());
  Factored result(RationalFunction(Integer(cleared.constant / needed.constant)));
  for (const auto& [prime, place] : places)
    result *= Factored::of_irreducible(prime, cleared.exponents[place] - needed.exponents[place]);
  return result;
}

/// For the quotient by a factor. In place of its norm stands a bound on its Mahler measure, which
/// is multiplicative, and lies between the first or last coefficient and the norm.
Majorant without(Majorant bound, const Factored& factor, const std::vector<Symbol>& symbols) {
  Integer measure = factor.constant().get_num();
  for (const auto& [prime, exponent] : factor.factors()) {
    for (std::size_t i = 0; i <= symbols.size(); ++i) {
      const long degree = i < symbols.size() ? prime.degree(symbols[i]) : prime.total_degree();
      bound.degrees[i] -= std::min<std::size_t>(bound.degrees[i], exponent * degree);
    }
    const std::vector<Monomial> terms = terms_of(prime, {});
    const Integer end =
        std::max<Integer>(abs(terms.front().coefficient), abs(terms.back().coefficient));
    for (long times = 0; times < exponent; ++times) measure *= end;
  }
  bound.norm = bound.norm / measure + 1;
  return bound;
}

/// A polynomial is 0 if it vanishes at a base plus every exponent vector that its degrees allow.
void add_runs(std::vector<Run>& runs, LaneVector start, std::size_t symbol, std::size_t room,
              const std::vector<std::size_t>& degrees, const LaneField& field) {
  if (symbol == start.size()) return runs.push_back({start, std::min(degrees[0], room) + 1});
  for (std::size_t e = 0; e <= std::min(room, degrees[symbol]); ++e) {
    add_runs(runs, start, symbol + 1, room - e, degrees, field);
    start[symbol] = field.add(start[symbol], field.one());
  }
}

/// Runs of a q-shift share no points, so each must be whole. Throws Unlucky if one repeats a point.
void complete_runs(std::vector<Run>& runs, std::size_t length, const System& system,
                   const LaneField& field) {
  for (Run& run : runs) {
    run.length = length;
    LaneVector gaps = field.progression(run.start[0], system.step(field, run.start), length);
    for (Lanes& gap : gaps) gap = field.subtract(gap, run.start[0]);
    gaps[0] = run.start[*system.q];
    field.invert(gaps);
  }
}

bool vanishes_modulo(const Words& primes, const System& system, const Evaluator& evaluator,
                     const std::vector<std::size_t>& degrees) {
  const LaneField field(primes);
  LaneVector base(degrees.size() - 1);
  for (Lanes& value : base) value = field.random();
  std::vector<Run> runs;
  add_runs(runs, base, 1, degrees.back(), degrees, field);
  if (system.q) complete_runs(runs, degrees[0] + 1, system, field);
  return std::ranges::all_of(evaluator(field, runs).front(), [](const Lanes& x) {
    return std::ranges::none_of(x.at, std::identity());
  });
}

}  // namespace

std::optional<bool> is_relation_by_values(const Vector& c, const Matrix& connection,
                                          const Vector& v, const Shift& sigma,
                                          const Vector& image) {
  if (c.size() < 4) return std::nullopt;
  const std::size_t order = c.size() - 1;
  const Vector entries = joined(connection.transposed());
  const Vector all = joined(scaled(-1, image), c);
  System system{parameters_of(joined(joined(all, entries), v), sigma),
                std::nullopt,
                v.size(),
                std::vector<std::size_t>(all.size() - 1),
                {},
                clear_denominators(entries),
                {}};
  for (std::size_t i = 0; i < image.size(); ++i)
    system.given.push_back(clear_denominators(unit_vector(v.size(), i)));
  system.given.push_back(clear_denominators(v));
  system.symbols.insert(system.symbols.begin(), sigma.variable());
  if (sigma.q()) {
    std::erase(system.symbols, *sigma.q());
    // With a third symbol, to fix the parameters of each run costs more than exact steps.
    if (system.symbols.size() > 1) return std::nullopt;
    system.q = system.symbols.size();
    system.symbols.push_back(*sigma.q());
  }
  const std::vector<Polynomial> candidate = clear_denominators(all).numerators;
  Majorant bound = residual_majorant(system, candidate);
  if (bound.norm == 0) return true;
  bound = without(std::move(bound), spare_factor(connection, v, sigma, order), system.symbols);
  const std::vector<std::size_t>& degrees = bound.degrees;
  // A degree far above the relation's means that exact steps cancel much. The points multiply with
  // each symbol, and exact products do not to the same extent.
  const bool is_univariate = system.symbols.size() == 1;
  double excess = 1;
  for (std::size_t i = 0; i < system.symbols.size(); ++i) {
    long own = 0;
    for (const Polynomial& p : candidate) own = std::max(own, p.degree(system.symbols[i]));
    excess *=
        static_cast<double>(degrees[i] + 1) / static_cast<double>(own + (is_univariate ? 20 : 1));
  }
  if (excess > (is_univariate ? 5 : 12)) return std::nullopt;

  // No multiple of the product of the primes but 0 has so small a measure.
  const std::size_t count = bit_length(bound.norm) / (prime_bits - 1) + 1;
  std::vector<Words> batches((count - 1) / lane_count + 1);
  const Evaluator evaluator(system, candidate);
  return with_retries([&] {
    PrimeSupply supply;
    for (std::size_t i = 0; i < batches.size(); ++i)
      batches[i] = supply.next(std::min(lane_count, std::bit_ceil(count - i * lane_count)));
    std::atomic<bool> holds = true;
    parallel_for(batches.size(), [&](std::size_t i) {
      if (!vanishes_modulo(batches[i], system, evaluator, degrees)) holds = false;
    });
    return holds.load();
  });
}

}  // namespace oremod::detail
