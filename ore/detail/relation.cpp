#include <oremod/ore/detail/relation.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/modular/detail/krylov.hpp>
#include <oremod/ore/modular/detail/primes.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

/// The first `count` vectors of the sequence at a point.
using Sampler = std::function<std::vector<Words>(std::size_t count, RandomPoint& point)>;

/// Of v, S·v, …; the arguments must outlive it.
Sampler krylov_sampler(const Shift& sigma, const Matrix& connection, const Vector& v) {
  return [&](std::size_t count, RandomPoint& point) {
    return krylov_vectors(sigma, connection, v, count, point);
  };
}

/// Rows on which the vectors before the first relation are independent.
std::vector<std::size_t> independent_rows(const Sampler& sample, std::size_t count) {
  RandomPoint point;
  ModularEchelon echelon(point.field());
  for (Words& v : sample(count, point)) {
    if (echelon.insert(std::move(v))) break;
  }
  return echelon.pivots();
}

/// The greatest d such that the first relation holds only every d-th vector. Cramer's rule on all
/// of them would bring in the determinant of the others as a common factor.
std::size_t stride_of(const Sampler& sample, std::size_t count) {
  RandomPoint point;
  ModularEchelon echelon(point.field());
  std::size_t stride = 0;
  for (Words& v : sample(count, point)) {
    const std::optional<Words> relation = echelon.insert(std::move(v));
    for (std::size_t j = 0; relation && j < relation->size(); ++j)
      stride = (*relation)[j] != 0 ? std::gcd(stride, j) : stride;
    if (relation) break;
  }
  return std::max<std::size_t>(stride, 1);
}

Sampler every_nth(Sampler sample, std::size_t stride) {
  return [sample = std::move(sample), stride](std::size_t count, RandomPoint& point) {
    std::vector<Words> all = sample((count - 1) * stride + 1, point);
    for (std::size_t j = 1; j < count && stride > 1; ++j) all[j] = std::move(all[j * stride]);
    all.resize(count);
    return all;
  };
}

/// With stride − 1 zeros between neighbours.
Vector spread(std::span<RationalFunction> relation, std::size_t stride) {
  Vector result((relation.size() - 1) * stride + 1);
  for (std::size_t j = 0; j < relation.size(); ++j) result[j * stride] = std::move(relation[j]);
  return result;
}

System system_for(const Shift& sigma, const std::vector<Vector>& given, const Matrix& connection,
                  std::vector<std::size_t> pivots) {
  System system;
  system.dimension = given.front().size();
  system.pivots = std::move(pivots);
  for (const Vector& v : given) system.given.push_back(clear_denominators(v));
  Vector entries;
  for (std::size_t i = 0; i < connection.row_count(); ++i) {
    for (const Vector& column : connection.columns()) entries.push_back(column[i]);
  }
  system.connection = clear_denominators(entries);
  for (const Vector& v : given) entries.insert(entries.end(), v.begin(), v.end());
  system.symbols = {sigma.variable()};
  for (const Symbol parameter : parameters_of(entries, sigma)) {
    if (parameter == sigma.q()) system.q = system.symbols.size();
    system.symbols.push_back(parameter);
  }
  return system;
}

/// With q^steps·x in place of x in each, and then without their common power of q.
void dilate_all(const std::vector<Polynomial*>& all, const Shift& sigma, long steps) {
  std::vector<long> powers(all.size(), std::numeric_limits<long>::max());
  parallel_for(all.size(), [&](std::size_t i) {
    if (!all[i]->is_zero())
      std::tie(*all[i], powers[i]) = dilate(*all[i], sigma.variable(), *sigma.q(), steps);
  });
  const long least = all.empty() ? 0 : std::ranges::min(powers);
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!all[i]->is_zero()) *all[i] *= pow(Polynomial(*sigma.q()), powers[i] - least);
  }
}

std::vector<Polynomial*> addresses(std::vector<Polynomial>& polynomials,
                                   Polynomial* more = nullptr) {
  std::vector<Polynomial*> result;
  for (Polynomial& p : polynomials) result.push_back(&p);
  if (more != nullptr) result.push_back(more);
  return result;
}

/// The terms of a q-relation lie along a rising strip in the powers of qⁿ and q. Moving n back by
/// its slope lays the strip flat, so that few powers of q remain. Returns that slope, or 0.
long flatten(System& system, Shape& shape, const Shift& sigma) {
  if (!system.q || shape.degree(0) * shape.degree(*system.q) < 500) return 0;
  const long slope = (shape.degree(*system.q) + shape.degree(0) / 2) / shape.degree(0);
  if (slope == 0) return 0;
  System moved = system;
  for (ClearedVector& v : moved.given)
    dilate_all(addresses(v.numerators, &v.denominator), sigma, -slope);
  dilate_all(addresses(moved.connection.numerators, &moved.connection.denominator), sigma, -slope);
  const Shape flat = survey(moved, sigma);
  if (flat.degree(*system.q) >= shape.degree(*system.q)) return 0;
  system = std::move(moved);
  shape = flat;
  return slope;
}

Vector modular_relation(System system, const Shift& sigma, const Sampler& sample) {
  Shape shape = survey(system, sigma);
  const long slope = flatten(system, shape, sigma);
  std::vector<Polynomial> polynomials = lift_relation(system, shape);
  if (slope != 0) dilate_all(addresses(polynomials), sigma, slope);
  if (!shape.primitive) remove_content(polynomials);
  const bool flip = polynomials.back().leading_integer() < 0;
  Vector relation;
  for (Polynomial& p : polynomials)
    relation.emplace_back(flip ? -std::exchange(p, {}) : std::move(p));
  RandomPoint fresh;
  const Words values = values_at(relation, fresh);
  if (values.back() == 0 || !is_relation(values, sample(relation.size(), fresh), fresh.field()))
    throw Unlucky{};
  return relation;
}

/// Eliminates each vector that next() gives against the earlier ones, until one vanishes.
std::optional<Vector> exact_relation(const std::function<Vector()>& next, std::size_t count,
                                     const Ring& ring) {
  // A row is a vector followed by its expression in the vectors given.
  std::vector<std::pair<std::size_t, Vector>> rows;
  for (std::size_t j = 0; j < count; ++j) {
    Vector v = next();
    const auto size = std::ssize(v);
    v.resize(size + count);
    v[size + j] = 1;
    for (const auto& [pivot, row] : rows) add_multiple(v, -v[pivot] / row[pivot], row);
    const auto pivot =
        std::find_if_not(v.begin(), v.begin() + size, std::mem_fn(&RationalFunction::is_zero));
    if (pivot == v.begin() + size)
      return primitive_part(Operator(ring, Vector(pivot, v.end()))).coefficients();
    rows.emplace_back(pivot - v.begin(), std::move(v));
  }
  return std::nullopt;
}

bool has_one_entry_at_most(const Vector& v) {
  return std::ranges::count_if(v, std::not_fn(&RationalFunction::is_zero)) <= 1;
}

/// Whether the shifts of v meet each basis element alone, as in a companion matrix, or for ever.
bool stays_monomial(const Matrix& connection, const Vector& v) {
  const Vector* current = &v;
  for (std::size_t i = 0; i < v.size() && !is_zero(*current); ++i) {
    if (!has_one_entry_at_most(*current)) return false;
    current = &connection.columns()[std::ranges::find_if_not(*current, &RationalFunction::is_zero) -
                                    current->begin()];
  }
  return true;
}

/// Nothing swells at order 1, and dense interpolation in many symbols outweighs one 2×2 minor.
bool prefers_exact(const System& system) {
  return system.order() <= 1 || (system.order() == 2 && system.symbols.size() > 3);
}

}  // namespace

long cyclic_order(const Shift& sigma, const Matrix& connection, const Vector& v) {
  const Sampler sample = krylov_sampler(sigma, connection, v);
  return with_retries([&] { return std::ssize(independent_rows(sample, v.size())); });
}

// The length of the integers grows as the degree does, like one more variable.
double cyclic_size(const Shift& sigma, const Matrix& connection, const Vector& v) {
  const Sampler sample = krylov_sampler(sigma, connection, v);
  return with_retries([&] {
    const System system = system_for(sigma, {v}, connection, independent_rows(sample, v.size()));
    if (system.order() == 0) return 0.0;
    return static_cast<double>(system.order() + 1) *
           std::pow(total_degree(system) + 1, system.symbols.size() + 1);
  });
}

Operator cyclic_relation(const Ring& ring, const Matrix& connection, const Vector& v,
                         Arithmetic arithmetic) {
  const auto exact = [&](std::size_t stride) {
    std::optional<Vector> latest;
    const auto next = [&] {
      return *(latest = latest ? steps(ring, connection, *latest, static_cast<long>(stride)) : v);
    };
    return *exact_relation(next, v.size() + 1, ring);
  };
  if (!ring.shift() || arithmetic == Arithmetic::exact || is_zero(v) || v.size() == 1)
    return {ring, exact(1)};
  const Shift& sigma = *ring.shift();
  const Sampler sample = krylov_sampler(sigma, connection, v);
  return {ring, with_retries([&] {
            const std::size_t stride = stride_of(sample, v.size() + 1);
            const Sampler spaced = every_nth(sample, stride);
            const bool automatic = arithmetic == Arithmetic::automatic;
            Vector relation = [&] {
              if (automatic && stays_monomial(connection, v)) return exact(stride);
              System system = system_for(sigma, {v}, connection,
                                         independent_rows(spaced, v.size() / stride + 1));
              system.stride = stride;
              if (system.order() == 0 || (automatic && stride == 1 && prefers_exact(system)))
                return exact(stride);
              return modular_relation(std::move(system), sigma, spaced);
            }();
            return spread(relation, stride);
          })};
}

// The first relation among those basis elements, v, S·v, … holds both.
std::pair<Operator, Vector> cyclic_relation_modulo(const Ring& ring, const Matrix& connection,
                                                   const Vector& v, std::size_t count) {
  const Shift& sigma = ring.shift().value();
  std::vector<Vector> given;
  for (std::size_t i = 0; i < count; ++i) given.push_back(unit_vector(v.size(), i));
  given.push_back(v);
  const Sampler orbit = krylov_sampler(sigma, connection, v);
  const Sampler in_quotient = [&](std::size_t wanted, RandomPoint& point) {
    std::vector<Words> values = orbit(wanted, point);
    for (Words& each : values) std::fill_n(each.begin(), count, 0);
    return values;
  };
  return with_retries([&] {
    const std::size_t stride = stride_of(in_quotient, v.size() - count + 1);
    const Sampler sample = [&](std::size_t wanted, RandomPoint& point) {
      std::vector<Words> values;
      for (std::size_t i = 0; i < count; ++i) values.push_back(values_at(given[i], point));
      std::ranges::move(every_nth(orbit, stride)(wanted - count, point),
                        std::back_inserter(values));
      return values;
    };
    System system = system_for(sigma, given, connection,
                               independent_rows(sample, count + (v.size() - count) / stride + 1));
    system.stride = stride;
    Vector relation = modular_relation(std::move(system), sigma, sample);
    Operator op(ring, spread(std::span(relation).subspan(count), stride));
    relation.resize(count);
    return std::pair(std::move(op), scaled(-1, std::move(relation)));
  });
}

std::optional<Vector> first_relation(const std::vector<Vector>& vectors, const Shift& sigma,
                                     Arithmetic arithmetic) {
  const Sampler sample = [&](std::size_t count, RandomPoint& point) {
    std::vector<Words> values;
    for (std::size_t j = 0; j < count; ++j) values.push_back(values_at(vectors[j], point));
    return values;
  };
  return with_retries([&]() -> std::optional<Vector> {
    std::vector<std::size_t> pivots = independent_rows(sample, vectors.size());
    if (pivots.size() == vectors.size()) return std::nullopt;
    const std::vector<Vector> used(vectors.begin(), vectors.begin() + std::ssize(pivots) + 1);
    System system = system_for(sigma, used, {}, std::move(pivots));
    if (system.order() == 0 || arithmetic == Arithmetic::exact ||
        (arithmetic == Arithmetic::automatic && prefers_exact(system))) {
      auto next = vectors.begin();
      return exact_relation([&] { return *next++; }, vectors.size(), shift_ring(sigma));
    }
    return modular_relation(std::move(system), sigma, sample);
  });
}

std::vector<Vector> all_relations(const std::vector<Vector>& vectors) {
  // The symbol of the highest degree is the one to interpolate along.
  std::pair<long, Symbol> main{0, Symbol("n")};
  for (const Vector& v : vectors) {
    for (const RationalFunction& entry : v) {
      for (const Symbol x : entry.symbols())
        main = std::max(main, {entry.numerator().degree(x), x});
    }
  }
  std::vector<Vector> kept = vectors;
  std::vector<std::size_t> indices(vectors.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::vector<Vector> result;
  while (std::optional<Vector> relation = first_relation(kept, Shift(main.second))) {
    Vector& spread = result.emplace_back(vectors.size());
    for (std::size_t i = 0; i < relation->size(); ++i)
      spread[indices[i]] = std::move((*relation)[i]);
    kept.erase(kept.begin() + std::ssize(*relation) - 1);
    indices.erase(indices.begin() + std::ssize(*relation) - 1);
  }
  return result;
}

}  // namespace oremod::detail
