#include <oremod/modules/reduction/quotient.hpp>

#include <algorithm>
#include <set>

#include <oremod/modules/reduction/detail/quotient_state.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/orbits.hpp>
#include <oremod/ore/detail/connection.hpp>

namespace oremod {

namespace {

const OreModule& common_module(const std::vector<ModuleElement>& elements) {
  if (elements.empty()) throw InputError("a quotient needs at least one element");
  for (const ModuleElement& each : elements)
    detail::require_member(each, elements.front().module());
  return elements.front().module();
}

}  // namespace

// Abramov's criterion (2003), and Chen, Chyzak, Feng, Fu and Li's for the mixed cases (2015).
void detail::require_finite_orbit(const Polynomial& pole, const Ring& ring, const Ring& summed,
                                  bool is_proof) {
  if (!ring.variable() || (!ring.shift() && !summed.shift()) ||
      (summed.shift() && !summed.shift()->moves(pole)))
    return;
  const bool are_shifts = ring.shift() && summed.shift();
  if (are_shifts && ring.shift()->q() == summed.shift()->q()
          ? integer_linear_type(pole, *ring.shift(), *summed.shift()).has_value()
          : !pole.contains(ring.shift() ? ring.shift()->variable() : *ring.variable()))
    return;
  const std::string fault =
      are_shifts ? "is not integer-linear" : "moves with " + ring.variable()->name();
  if (is_proof) throw NoTelescoper(pole, fault);
  throw Unsupported("no telescoper is found: a pole cannot be removed and " + fault);
}

detail::QuotientState::QuotientState(const std::vector<ModuleElement>& elements,
                                     Symbol own_variable)
    : source(common_module(elements)),
      variable(own_variable),
      reduction(source.along(source.ring_of(variable))) {
  std::vector<Ring> rings = source.rings();
  std::erase(rings, source.ring_of(variable));

  std::set<long> found;
  std::vector<long> open;
  const auto include = [&](const SparseVector& coordinates, bool is_given) {
    for (const auto& entry : coordinates) {
      if (!found.insert(entry.first).second) continue;
      open.push_back(entry.first);
      const BlockReduction::Element own = reduction.element(entry.first);
      for (const auto& pole : own.pole.factors()) {
        for (const Ring& ring : rings)
          require_finite_orbit(pole.first, ring, source.ring_of(variable),
                               is_given && own.is_canonical);
      }
    }
  };
  std::vector<Vector> given;
  std::ranges::transform(elements, std::back_inserter(given), &ModuleElement::coordinates);
  for (ModuleReduction::Result& own : reduce(given, false)) {
    include(own.coordinates, true);
    known.emplace_back(given[known.size()], std::move(own.coordinates));
  }

  const auto lifted = [&](const std::vector<long>& some) {
    std::vector<Vector> columns;
    columns.reserve(some.size());
    for (const long key : some) columns.push_back(reduction.element(key).coordinates);
    return Matrix::from_columns(source.dimension(), std::move(columns));
  };
  std::vector<std::map<long, SparseVector>> steps(rings.size());
  while (!open.empty()) {
    report("computing the connection, of dimension " +
           std::to_string(enforce(dimension_limit, found.size())));
    const std::vector<long> next = std::exchange(open, {});
    const Matrix batch = lifted(next);
    for (std::size_t u = 0; u < rings.size(); ++u) {
      auto images =
          reduce(step(rings[u], source.along(rings[u]).connection(), batch).columns(), false);
      for (std::size_t j = 0; j < next.size(); ++j)
        include(steps[u][next[j]] = std::move(images[j].coordinates), false);
    }
  }

  keys.assign(found.begin(), found.end());
  for (const long key : keys) poles.push_back(reduction.element(key).pole);
  lifts = lifted(keys);
  module = OreModule(Unchecked{}, rings, keys.size(), [&](const Ring& ring) {
    std::vector<Vector> columns;
    for (auto& entry : steps[std::ranges::find(rings, ring) - rings.begin()])
      columns.push_back(*on_basis(entry.second));
    return Matrix::from_columns(keys.size(), std::move(columns));
  });
  // The function above must not outlive this scope.
  for (const Ring& ring : rings) module->along(ring).connection();
}

std::vector<detail::ModuleReduction::Result> detail::QuotientState::reduce(
    std::vector<Vector> batch, bool with_certificates) {
  const std::lock_guard lock(mutex_);
  return reduction.reduce(std::move(batch), with_certificates);
}

std::vector<Certificate> detail::QuotientState::certificate(const std::vector<Vector>& parts,
                                                            const Vector& weights) {
  report("building the certificate");
  const std::lock_guard lock(mutex_);
  const std::vector<ModuleReduction::Result> reduced = reduce(parts, true);
  SparseVector total;
  for (std::size_t j = 0; j < parts.size(); ++j)
    add_multiple(total, weights[j], reduced[j].coordinates);
  if (!total.empty()) throw InputError("there is no certificate: the operator is not a telescoper");
  std::vector<Certificate> result(source.dimension());
  for (std::size_t j = 0; j < parts.size(); ++j) {
    const Vector g = expanded(reduced[j].certificate);
    Vector part = reduction.difference(g);
    for (const auto& [key, c] : reduced[j].coordinates)
      add_multiple(part, c, reduction.element(key).coordinates);
    if (part != parts[j]) throw CheckFailed("a certificate failed its exact check");
    for (std::size_t i = 0; i < g.size(); ++i)
      result[i] += factored_certificate(g[i], reduction.factorer()).scaled(weights[j]);
  }
  return result;
}

std::vector<Vector> detail::QuotientState::steps_in(const Ring& ring) const {
  return step(ring, source.along(ring).connection(), lifts).columns();
}

std::optional<Vector> detail::QuotientState::on_basis(const SparseVector& coordinates) const {
  Vector result(keys.size());
  for (const auto& [key, c] : coordinates) {
    const auto place = std::ranges::lower_bound(keys, key);
    if (place == keys.end() || *place != key) return std::nullopt;
    result[place - keys.begin()] = c;
  }
  return result;
}

Quotient::Quotient(const std::vector<ModuleElement>& elements, Symbol variable)
    : state_(std::make_shared<detail::QuotientState>(elements, variable)) {}

const OreModule& Quotient::source() const {
  return state_->source;
}

const OreModule& Quotient::module() const {
  return *state_->module;
}

Symbol Quotient::variable() const {
  return state_->variable;
}

ModuleElement Quotient::operator()(const ModuleElement& f) const {
  detail::require_member(f, source());
  const auto given = std::ranges::find(state_->known, f.coordinates(),
                                       &std::pair<Vector, detail::SparseVector>::first);
  std::optional<Vector> coordinates = state_->on_basis(
      given != state_->known.end() ? given->second
                                   : state_->reduce({f.coordinates()}, false)[0].coordinates);
  if (!coordinates)
    throw InputError(
        "the class lies outside this module; give the element to the quotient's constructor");
  return module().element(std::move(*coordinates));
}

ModuleElement Quotient::representative(const ModuleElement& element) const {
  detail::require_member(element, module());
  return source().element(state_->lifts * element.coordinates());
}

ModuleElement Quotient::difference(const ModuleElement& g) const {
  detail::require_member(g, source());
  return source().element(state_->reduction.difference(g.coordinates()));
}

ModuleElement Quotient::certificate(const ModuleElement& f) const {
  detail::require_member(f, source());
  return source().element(detail::expanded(state_->certificate({f.coordinates()}, {1})));
}

std::vector<ModuleElement> Quotient::constants() const {
  std::vector<ModuleElement> result;
  for (const Vector& g : state_->reduction.constants()) result.push_back(source().element(g));
  return result;
}

}  // namespace oremod
