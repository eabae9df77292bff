#include <oremod/modules/composition.hpp>

#include <oremod/modules/detail/graph.hpp>

namespace oremod {

detail::Edges detail::edges_of(const OreModule& module) {
  Edges edges;
  for (const Ring& ring : module.rings()) {
    const Matrix& connection = module.along(ring).connection();
    for (std::size_t j = 0; j < connection.column_count(); ++j) {
      for (std::size_t i = 0; i < connection.row_count(); ++i) {
        if (!connection(i, j).is_zero()) edges.emplace_back(j, i);
      }
    }
  }
  return edges;
}

std::vector<std::vector<std::size_t>> diagonal_blocks(const OreModule& module) {
  return detail::strong_components(module.dimension(), detail::edges_of(module));
}

std::vector<Submodule> composition_series(const OreModule& module) {
  std::vector<Submodule> series;
  EchelonBasis basis;
  for (const std::vector<std::size_t>& block : diagonal_blocks(module)) {
    for (const std::size_t i : block) basis.insert(detail::unit_vector(module.dimension(), i));
    series.emplace_back(detail::Unchecked{}, module, basis);
  }
  return series;
}

ModuleElement subquotient(const ModuleElement& element, const std::vector<std::size_t>& indices) {
  const auto connection = [module = element.module(), indices](const Ring& ring) {
    std::vector<Vector> columns;
    columns.reserve(indices.size());
    for (const std::size_t j : indices)
      columns.push_back(
          detail::entries_at(module.along(ring).connection().columns().at(j), indices));
    return Matrix::from_columns(indices.size(), std::move(columns));
  };
  return OreModule(detail::Unchecked{}, element.module().rings(), indices.size(), connection)
      .element(detail::entries_at(element.coordinates(), indices));
}

}  // namespace oremod
