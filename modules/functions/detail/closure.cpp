#include <oremod/modules/functions/detail/closure.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>

namespace oremod::detail {

Closure::Closure(Atoms& atoms, const Germ& germ, const std::vector<Ring>& rings, Region& region) {
  const auto include = [&](const Germ& more) {
    region.add(more.region);
    for (const auto& term : more.terms) {
      if (std::ranges::find(basis, term.first) == basis.end()) basis.push_back(term.first);
    }
    enforce(interlaced_limit, basis.size());
  };
  const auto image = [&](const AtomProduct& product, const Ring& ring) {
    if (!ring.shift())
      return atoms.derivative({{{product, 1}}, atoms.domain_of(product)}, *ring.variable());
    return atoms.at(product, Atoms::step(std::ranges::find(atoms.coordinates(), ring.variable()) -
                                         atoms.coordinates().begin()));
  };
  include(germ);
  for (std::size_t i = 0; i < basis.size(); ++i) {
    report("closing a module, of dimension " + std::to_string(basis.size()));
    for (const Ring& ring : rings) include(image(AtomProduct(basis[i]), ring));
  }
  // Relations clear their last entry, so the simple products stay.
  std::ranges::sort(basis, {}, [&](const AtomProduct& product) {
    return std::pair(!atoms.is_hypergeometric(product),
                     AtomProduct(product.rbegin(), product.rend()));
  });
  for (const Ring& ring : rings) {
    std::vector<Vector> columns;
    for (const AtomProduct& product : basis)
      columns.push_back(*coordinates_in(basis, image(product, ring)));
    connections.push_back(Matrix::from_columns(basis.size(), std::move(columns)));
  }
  coordinates = *coordinates_in(basis, germ);
}

ModuleElement Closure::element(const std::vector<Ring>& rings) const {
  const auto connection = [rings, all = connections](const Ring& ring) {
    return all[std::ranges::find(rings, ring) - rings.begin()];
  };
  return OreModule(Unchecked{}, rings, basis.size(), connection).element(coordinates);
}

std::optional<Vector> coordinates_in(const std::vector<AtomProduct>& basis, const Germ& germ) {
  Vector result(basis.size());
  for (const auto& [product, coefficient] : germ.terms) {
    const auto place = std::ranges::find(basis, product);
    if (place == basis.end()) return std::nullopt;
    result[place - basis.begin()] = coefficient;
  }
  return result;
}

}  // namespace oremod::detail
