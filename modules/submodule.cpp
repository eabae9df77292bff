#include <oremod/modules/submodule.hpp>

#include <algorithm>

#include <oremod/ore/detail/connection.hpp>

namespace oremod {
namespace {

Matrix basis_matrix(const OreModule& ambient, const EchelonBasis& basis) {
  return Matrix::from_columns(ambient.dimension(), basis.vectors);
}

}  // namespace

ModuleMap::ModuleMap(OreModule source, OreModule target, Matrix matrix, std::string name)
    : ModuleMap(detail::Unchecked{}, std::move(source), std::move(target), std::move(matrix),
                std::move(name)) {
  detail::require_same_rings(source_, target_);
  for (const Ring& ring : source_.rings()) {
    if (detail::step(ring, target_.along(ring).connection(), matrix_) !=
        matrix_ * source_.along(ring).connection())
      throw InputError("the map does not commute with " + ring.generator());
  }
}

ModuleElement ModuleMap::operator()(const ModuleElement& element) const {
  detail::require_member(element, source_);
  return target_.element(matrix_ * element.coordinates());
}

// The basis is constant on its pivot rows, so δ adds nothing there.
Submodule::Submodule(detail::Unchecked /*unchecked*/, const OreModule& ambient, EchelonBasis basis)
    : ambient_(ambient),
      basis_(std::make_shared<const EchelonBasis>(std::move(basis))),
      module_(detail::Unchecked{}, ambient.rings(), basis_->vectors.size(),
              [ambient, kept = basis_](const Ring& ring) {
                return ambient.along(ring).connection().rows(kept->pivots) *
                       detail::shifted(ring, basis_matrix(ambient, *kept));
              }) {}

Submodule Submodule::generated_by(const OreModule& ambient,
                                  const std::vector<ModuleElement>& elements) {
  EchelonBasis basis;
  for (std::vector<ModuleElement> open(elements.rbegin(), elements.rend()); !open.empty();) {
    const ModuleElement element = open.back();
    open.pop_back();
    detail::require_member(element, ambient);
    if (!basis.insert(element.coordinates())) continue;
    for (const Ring& ring : ambient.rings())
      open.push_back(ambient.element(basis.vectors.back()).step_in(ring));
  }
  return {detail::Unchecked{}, ambient, std::move(basis)};
}

Submodule Submodule::whole(const OreModule& ambient) {
  Submodule result(detail::Unchecked{}, ambient, kernel(Matrix(0, ambient.dimension())));
  result.module_ = ambient;
  return result;
}

bool Submodule::contains(const ModuleElement& element) const {
  detail::require_member(element, ambient_);
  return detail::is_zero(basis_->reduce(element.coordinates()));
}

ModuleElement Submodule::restrict(const ModuleElement& element) const {
  if (!contains(element)) throw InputError("the element lies outside the submodule");
  return module_.element(detail::entries_at(element.coordinates(), basis_->pivots));
}

ModuleMap Submodule::inclusion() const {
  return {detail::Unchecked{}, module_, ambient_, basis_matrix(ambient_, *basis_)};
}

ModuleMap quotient(const OreModule& module, const Submodule& submodule) {
  if (submodule.ambient() != module) throw InputError("the submodule belongs to another module");
  const EchelonBasis& basis = submodule.basis();
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < module.dimension(); ++i) {
    if (std::ranges::find(basis.pivots, i) == basis.pivots.end()) kept.push_back(i);
  }
  Matrix projection(kept.size(), module.dimension());
  for (std::size_t i = 0; i < kept.size(); ++i) {
    projection(i, kept[i]) = 1;
    for (std::size_t j = 0; j < basis.pivots.size(); ++j)
      projection(i, basis.pivots[j]) = -basis.vectors[j][kept[i]];
  }
  OreModule target(detail::Unchecked{}, module.rings(), kept.size(),
                   [module, kept, projection](const Ring& ring) {
                     std::vector<Vector> columns;
                     columns.reserve(kept.size());
                     for (const std::size_t j : kept)
                       columns.push_back(module.along(ring).connection().columns()[j]);
                     return projection *
                            Matrix::from_columns(module.dimension(), std::move(columns));
                   });
  return {detail::Unchecked{}, module, std::move(target), std::move(projection)};
}

Submodule kernel(const ModuleMap& map) {
  return {detail::Unchecked{}, map.source(), kernel(map.matrix())};
}

Matrix connection_on(const std::vector<ModuleElement>& basis) {
  if (basis.empty()) return {};
  const OreModule& module = basis.front().module();
  std::vector<Vector> columns;
  for (const ModuleElement& element : basis) {
    detail::require_member(element, module);
    columns.push_back(element.coordinates());
  }
  const Matrix span = Matrix::from_columns(module.dimension(), columns);
  if (!kernel(span).vectors.empty()) throw InputError("the elements are dependent");
  for (std::size_t j = 0; j < basis.size(); ++j) {
    std::optional<Vector> image = solve(span, basis[j].step().coordinates());
    if (!image) throw InputError("the elements do not span a submodule");
    columns[j] = std::move(*image);
  }
  return Matrix::from_columns(basis.size(), std::move(columns));
}

}  // namespace oremod
