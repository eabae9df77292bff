#include <oremod/modules/ore_module.hpp>

#include <mutex>

#include <oremod/ore/detail/relation.hpp>

namespace oremod {

struct OreModule::State {
  State(Ring over, std::size_t size, std::function<Matrix()> source)
      : ring(std::move(over)), dimension(size), compute(std::move(source)) {}

  Ring ring;
  std::size_t dimension;
  /// Empty once `connection` is set.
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

void require_same_ring(const OreModule& a, const OreModule& b) {
  if (a.ring() != b.ring()) throw InputError("the modules are over different Ore rings");
}

Vector kronecker(const Vector& a, const Vector& b) {
  Vector result;
  for (const RationalFunction& x : a) {
    for (const RationalFunction& y : b) result.push_back(x * y);
  }
  return result;
}

}  // namespace

OreModule::OreModule(Ring ring, Matrix connection)
    : OreModule(std::move(ring), connection.row_count(), nullptr) {
  state_->connection = square(std::move(connection), dimension());
}

OreModule::OreModule(Ring ring, std::size_t dimension, std::function<Matrix()> connection)
    : state_(std::make_shared<State>(std::move(ring), dimension, std::move(connection))) {}

const Ring& OreModule::ring() const {
  return state_->ring;
}

std::size_t OreModule::dimension() const {
  return state_->dimension;
}

const Matrix& OreModule::connection() const {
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

OreModule direct_sum(const std::vector<OreModule>& modules) {
  if (modules.empty()) throw InputError("a direct sum needs at least one module");
  std::size_t dimension = 0;
  for (const OreModule& each : modules) {
    require_same_ring(each, modules.front());
    dimension += each.dimension();
  }
  return {modules.front().ring(), dimension, [modules] {
            std::vector<Matrix> blocks;
            blocks.reserve(modules.size());
            for (const OreModule& each : modules) blocks.push_back(each.connection());
            return detail::block_diagonal(blocks);
          }};
}

ModuleElement direct_sum(const std::vector<ModuleElement>& elements) {
  std::vector<OreModule> modules;
  Vector coordinates;
  for (const ModuleElement& each : elements) {
    modules.push_back(each.module());
    coordinates.insert(coordinates.end(), each.coordinates().begin(), each.coordinates().end());
  }
  return {direct_sum(modules), std::move(coordinates)};
}

OreModule tensor_product(const OreModule& a, const OreModule& b) {
  require_same_ring(a, b);
  const bool derivation = a.ring().has_delta();
  if (derivation && a.ring().definition().sigma)
    throw Unsupported("a tensor product needs σ = 1 or δ = 0");
  std::vector<Vector> columns;
  for (std::size_t i = 0; i < a.dimension(); ++i) {
    for (std::size_t j = 0; j < b.dimension(); ++j) {
      const Vector& left = a.connection().columns()[i];
      const Vector& right = b.connection().columns()[j];
      columns.push_back(
          kronecker(left, derivation ? detail::unit_vector(b.dimension(), j) : right));
      if (derivation)
        detail::add_multiple(columns.back(), 1,
                             kronecker(detail::unit_vector(a.dimension(), i), right));
    }
  }
  return {a.ring(), Matrix::from_columns(a.dimension() * b.dimension(), std::move(columns))};
}

ModuleElement tensor_product(const ModuleElement& a, const ModuleElement& b) {
  return {tensor_product(a.module(), b.module()), kronecker(a.coordinates(), b.coordinates())};
}

}  // namespace oremod
