#include <algorithm>

#include <oremod/modules/ore_module.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/detail/connection.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod {

namespace {

using SymbolImages = std::map<Symbol, RationalFunction>;

/// All at once, by way of names that no image holds.
RationalFunction at_images(RationalFunction f, const SymbolImages& images) {
  std::vector<std::pair<Symbol, RationalFunction>> pending;
  for (const Symbol x : f.symbols()) {
    if (!images.contains(x)) continue;
    f = f.substitute(x, pending.emplace_back(Symbol("<" + x.name() + "'>"), images.at(x)).first);
  }
  for (const auto& [x, image] : pending) f = f.substitute(x, image);
  return f;
}

/// The connection of a new ring: a product of old shifts, or by the chain rule.
Matrix pulled_back(const OreModule& module, const SymbolImages& images, const Ring& ring) {
  const std::size_t size = module.dimension();
  const Symbol t = *ring.variable();
  Matrix result = ring.shift() ? Matrix::identity(size) : Matrix(size, size);
  const auto substituted = [&](Matrix a) {
    for (std::size_t i = 0; i < size * size; ++i)
      a(i / size, i % size) = at_images(a(i / size, i % size), images);
    return a;
  };
  for (const Ring& old : module.rings()) {
    const RationalFunction slope = images.at(*old.variable()).derivative(t);
    if (slope.is_zero()) continue;
    const std::optional<Integer> steps = slope.as_integer();
    if (old.shift() ? !ring.shift() || !steps || old.shift()->q() != ring.shift()->q()
                    : ring.shift().has_value())
      throw Unsupported("the image of " + old.variable()->name() + " cannot depend on " + t.name() +
                        " in this way");
    const Matrix& a = module.along(old).connection();
    if (!old.shift()) {
      result = result + slope * substituted(a);
      continue;
    }
    const Matrix back = *steps < 0 ? inverse(a) : Matrix();
    for (long i = std::abs(detail::enforce(detail::period_limit, *steps)); i > 0; --i)
      result = *steps > 0 ? detail::step(old, a, result) : detail::shifted(old, back * result, -1);
  }
  return ring.shift() ? substituted(result) : result;
}

void require_constant(Symbol x, const OreModule& module, const RationalFunction& image,
                      const std::vector<Ring>& rings) {
  const auto any_moves = [](const std::vector<Ring>& all, const RationalFunction& f) {
    return std::ranges::any_of(
        all, [&](const Ring& ring) { return ring.sigma(f) != f || !ring.delta(f).is_zero(); });
  };
  if (!any_moves(module.rings(), x) && any_moves(rings, image))
    throw Unsupported("no operator of the module moves " + x.name() +
                      ", so it must stay a constant");
}

}  // namespace

ModuleElement substitute(const ModuleElement& f, const SymbolImages& images,
                         const std::vector<Ring>& rings) {
  const OreModule& module = f.module();
  SymbolImages all = images;
  for (const Ring& ring : module.rings()) {
    if (!ring.variable()) throw Unsupported("a substitution needs shifts and derivatives");
    const RationalFunction image =
        all.try_emplace(*ring.variable(), *ring.variable()).first->second;
    if (ring.kind() != RingKind::q_shift) continue;
    if (images.contains(*ring.shift()->q())) throw Unsupported("the base of a q-shift must stay");
    all[ring.shift()->variable()] = detail::symbolic_power(*ring.shift()->q(), image);
  }
  std::vector<Matrix> connections;
  for (const Ring& ring : rings) {
    if (!ring.variable()) throw Unsupported("a substitution needs shifts and derivatives");
    connections.push_back(pulled_back(module, all, ring));
  }
  // What is left of a parameter must be a constant for the new operators.
  std::vector<Vector> data{f.coordinates()};
  for (const Ring& old : module.rings())
    std::ranges::copy(module.along(old).connection().columns(), std::back_inserter(data));
  for (const Vector& v : data) {
    for (const RationalFunction& entry : v) {
      for (const Symbol x : entry.symbols()) require_constant(x, module, at_images(x, all), rings);
    }
  }
  Vector coordinates;
  for (const RationalFunction& c : f.coordinates()) coordinates.push_back(at_images(c, all));
  return OreModule(rings, connections).element(std::move(coordinates));
}

}  // namespace oremod
