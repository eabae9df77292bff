#include <oremod/modules/ore_module.hpp>

#include <algorithm>
#include <mutex>

#include <oremod/ore/detail/relation.hpp>

namespace oremod {

struct OreModule::State {
  std::vector<Ring> rings;
  std::size_t dimension = 0;
  /// With several rings, the module of each.
  std::vector<OreModule> parts;
  /// With one ring. Empty once `connection` is set.
  std::function<Matrix()> compute;
  Matrix connection;
  std::mutex mutex;
};

namespace {

Matrix square(Matrix connection, std::size_t dimension) {
  if (connection.row_count() != dimension || connection.column_count() != dimension) {
    throw InputError("a connection must be a square matrix of the module's dimension");
  }
  return connection;
}

}  // namespace

OreModule::OreModule(Ring ring, Matrix connection)
    : OreModule(std::move(ring), connection.row_count(), nullptr) {
  state_->connection = square(std::move(connection), dimension());
  for (const Vector& column : state_->connection.columns()) element(column);
}

OreModule::OreModule(Ring ring, std::size_t dimension, std::function<Matrix()> connection)
    : state_(std::make_shared<State>()) {
  state_->rings = {std::move(ring)};
  state_->dimension = dimension;
  state_->compute = std::move(connection);
}

OreModule::OreModule(detail::Unchecked /*unchecked*/, const std::vector<Ring>& rings,
                     std::size_t dimension, const std::function<Matrix(const Ring&)>& connection)
    : state_(std::make_shared<State>()) {
  state_->rings = rings;
  state_->dimension = dimension;
  for (const Ring& ring : rings)
    state_->parts.emplace_back(ring, dimension, [connection, ring] { return connection(ring); });
  if (rings.size() == 1) *this = OreModule(state_->parts.front());
}

OreModule::OreModule(const std::vector<Ring>& rings, const std::vector<Matrix>& connections)
    : OreModule(detail::Unchecked{}, rings, connections.empty() ? 0 : connections[0].row_count(),
                [=](const Ring& ring) {
                  return connections[std::ranges::find(rings, ring) - rings.begin()];
                }) {
  if (rings.empty() || rings.size() != connections.size())
    throw InputError("a module needs one connection for each of its rings");
  for (std::size_t u = 0; u < rings.size(); ++u) {
    const Matrix own = square(connections[u], dimension());
    for (const Vector& column : own.columns()) element(column);
    for (std::size_t v = 0; v < u; ++v) {
      if (rings[u] == rings[v] ||
          (rings[u].variable() && rings[u].variable() == rings[v].variable()))
        throw InputError("the variables must be distinct");
      if (detail::step(rings[u], own, connections[v]) !=
          detail::step(rings[v], connections[v], own))
        throw InputError("the operators " + rings[v].generator() + " and " + rings[u].generator() +
                         " do not commute");
    }
  }
}

const std::vector<Ring>& OreModule::rings() const {
  return state_->rings;
}

const Ring& OreModule::ring_of(Symbol variable) const {
  const auto found = std::ranges::find(rings(), variable, &Ring::variable);
  if (found == rings().end())
    throw InputError(variable.name() + " is not a variable of the module");
  return *found;
}

const OreModule& OreModule::along(const Ring& ring) const {
  const auto found = std::ranges::find(rings(), ring);
  if (found == rings().end()) throw InputError("the operands belong to different Ore rings");
  return rings().size() == 1 ? *this : state_->parts[found - rings().begin()];
}

const Ring& OreModule::ring() const {
  if (rings().size() != 1)
    throw InputError("this needs a module with one operator; along() picks one");
  return rings().front();
}

std::size_t OreModule::dimension() const {
  return state_->dimension;
}

const Matrix& OreModule::connection() const {
  ring();
  const std::lock_guard lock(state_->mutex);
  if (state_->compute && dimension() > 0) {
    state_->connection = square(state_->compute(), dimension());
    state_->compute = nullptr;
  }
  return state_->connection;
}

ModuleElement OreModule::element(Vector coordinates) const {
  return {*this, std::move(coordinates)};
}

ModuleElement OreModule::basis_element(std::size_t index) const {
  if (index >= dimension()) throw InputError("the module has no basis element of this index");
  return element(detail::unit_vector(dimension(), index));
}

ModuleElement OreModule::zero() const {
  return element(Vector(dimension()));
}

ModuleElement::ModuleElement(OreModule module, Vector coordinates)
    : module_(std::move(module)), coordinates_(std::move(coordinates)) {
  if (coordinates_.size() != module_.dimension())
    throw InputError("an element needs one coordinate for each basis element");
  for (const Ring& ring : module_.rings()) {
    for (const RationalFunction& c : coordinates_) ring.require_coefficient(c);
  }
}

ModuleElement ModuleElement::step() const {
  if (is_zero()) return *this;
  return {module_, detail::step(module_.ring(), module_.connection(), coordinates_)};
}

ModuleElement ModuleElement::steps(std::size_t count) const {
  if (is_zero() || count == 0) return *this;
  return {module_, detail::steps(module_.ring(), module_.connection(), coordinates_,
                                 static_cast<long>(count))};
}

void detail::require_member(const ModuleElement& element, const OreModule& module) {
  if (element.module() != module) throw InputError("the element belongs to another module");
}

void detail::require_same_rings(const OreModule& a, const OreModule& b) {
  if (!std::ranges::is_permutation(a.rings(), b.rings()))
    throw InputError("the modules are over different Ore rings");
}

long detail::order_of(const ModuleElement& element) {
  return cyclic_order(element.module().ring(), element.module().connection(),
                      element.coordinates());
}

ModuleElement operator+(const ModuleElement& a, const ModuleElement& b) {
  detail::require_member(b, a.module());
  Vector sum = a.coordinates();
  detail::add_multiple(sum, 1, b.coordinates());
  return {a.module(), std::move(sum)};
}

ModuleElement operator-(const ModuleElement& a, const ModuleElement& b) {
  return a + RationalFunction(-1) * b;
}

ModuleElement operator*(const RationalFunction& scalar, const ModuleElement& a) {
  return {a.module(), detail::scaled(scalar, a.coordinates())};
}

Operator annihilator(const ModuleElement& element) {
  const OreModule& module = element.module();
  if (element.is_zero()) return Operator::one(module.ring());
  return detail::cyclic_relation(module.ring(), module.connection(), element.coordinates());
}

ModuleElement generic_solution(const Operator& a) {
  const OreModule module(a.ring(), detail::companion_matrix(a));
  return a.order() == 0 ? module.zero() : module.basis_element(0);
}

}  // namespace oremod
