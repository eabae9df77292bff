#include <oremod/modules/eigenspace.hpp>

#include <oremod/modules/detail/spectrum.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>

namespace oremod {
namespace {

std::string eigenvalue_text(const Polynomial& factor) {
  const Vector c = detail::coefficients_in(factor, detail::eigenvalue());
  if (c.size() == 2) return " has eigenvalue " + (-c[0] / c[1]).to_string();
  return " satisfies " + Operator(shift_ring(Shift(detail::eigenvalue()), "T"), c).to_string() +
         " = 0";
}

}  // namespace

ModuleElement Eigenspace::project(const ModuleElement& element) const {
  const Vector v =
      (element.module() == whole_.module() ? element : whole_.restrict(element)).coordinates();
  Matrix column = Matrix::from_columns(v.size(), {v});
  for (const Projection& step : projections_)
    column = detail::apply_polynomial(step.idempotent, *step.map, column).rows(step.pivots);
  return module().element(column.columns().front());
}

std::vector<Eigenspace> Eigenspace::split(const Matrix& map, const std::string& name) const {
  if (dimension() <= 1) return {*this};
  const bool is_whole = projections_.empty();
  const Matrix span = inclusion().matrix();
  const Matrix image = is_whole ? map : map * span;
  const auto restricted = std::make_shared<const Matrix>(image.rows(basis().pivots));
  if (!is_whole && span * *restricted != image) return {*this};
  auto parts = detail::primary_decomposition(*restricted);
  if (parts.size() == 1) return {*this};
  Polynomial minimal = 1;
  for (const auto& part : parts) minimal *= part.first;
  std::vector<Eigenspace> result;
  for (auto& [factor, inner] : parts) {
    EchelonBasis outer{is_whole
                           ? inner.vectors
                           : (span * Matrix::from_columns(dimension(), inner.vectors)).columns(),
                       {}};
    for (const std::size_t pivot : inner.pivots) outer.pivots.push_back(basis().pivots[pivot]);
    Eigenspace part(Submodule(detail::Unchecked{}, ambient(), std::move(outer)), whole_);
    part.description_ =
        description_ + (description_.empty() ? "" : " and ") + name + eigenvalue_text(factor);
    part.projections_ = projections_;
    part.projections_.push_back({restricted, detail::idempotent(factor, minimal), inner.pivots});
    result.push_back(std::move(part));
  }
  return result;
}

std::vector<Eigenspace> eigenspaces(const Submodule& whole, const std::vector<ModuleMap>& maps) {
  if (whole.dimension() == 0) return {};
  std::vector<Eigenspace> parts{Eigenspace(Submodule::whole(whole.module()), whole)};
  for (std::size_t i = 0; i < maps.size(); ++i) {
    if (maps[i].source() != whole.module() || maps[i].target() != whole.module()) {
      throw InputError("eigenspaces need maps from the module to itself");
    }
    const std::string name =
        maps[i].name().empty() ? "map " + std::to_string(i + 1) : maps[i].name();
    std::vector<Eigenspace> finer;
    for (const Eigenspace& part : parts)
      std::ranges::move(part.split(maps[i].matrix(), name), std::back_inserter(finer));
    parts = std::move(finer);
  }
  return parts;
}

std::vector<Eigenspace> eigenspaces(const OreModule& whole, const std::vector<ModuleMap>& maps) {
  return eigenspaces(Submodule::whole(whole), maps);
}

}  // namespace oremod
