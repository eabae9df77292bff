#include <oremod/telescoping/sums/detail/span.hpp>

#include <algorithm>
#include <set>

#include <oremod/modules/functions/detail/closure.hpp>
#include <oremod/modules/submodule.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/sequences/detail/zero_sums.hpp>

namespace oremod::detail {
namespace {

void cover(AtomSpan& span, const Region& region) {
  span.from = std::max(span.from, first_index(region));
}

/// The relations must hold for the values wherever they have no pole, and span a submodule.
void divide_out(AtomSpan& span, const EchelonBasis& relations) {
  if (relations.vectors.empty()) return;
  const OreModule module(shift_ring(span.x), span.connection);
  const ModuleMap projection = quotient(module, Submodule(Unchecked{}, module, relations));
  Threshold threshold(span.x, span.from);
  for (const Vector& relation : relations.vectors) threshold.pass_poles(relation);
  span.from = threshold.value();
  span.connection = projection.target().connection();
  span.element = projection.matrix() * span.element;
  std::vector<AtomProduct> kept;
  for (std::size_t i = 0; i < span.basis.size(); ++i) {
    if (std::ranges::count(relations.pivots, i) == 0) kept.push_back(span.basis[i]);
  }
  span.basis = std::move(kept);
}

/// As find_zero_sums(). Unless `thorough`, a search that would not pay is left out.
EchelonBasis search_zero_sums(Sweeper& sweeper, AtomSpan& span, bool thorough) {
  // Below this dimension an operator is found and minimised sooner than the search ends.
  constexpr long least_paying_dimension = 7;
  // The search takes the cube of the dimension, times the square of the degree.
  constexpr long most_dimension = 64;
  const long size = std::ssize(span.basis);
  const auto is_term = [&](const AtomProduct& product) {
    return sweeper.atoms().is_hypergeometric(product);
  };
  if (size > most_dimension || std::ranges::all_of(span.basis, is_term) ||
      (!thorough &&
       (size < least_paying_dimension || !parameters_of(joined(span.connection), span.x).empty())))
    return {};
  try {
    Realization own{OreModule(shift_ring(span.x), span.connection).zero(), span.from,
                    values_of(sweeper, span.basis, span.from)};
    EchelonBasis found = find_zero_sums(own, thorough ? 2 * size + 8 : 8).basis;
    span.from = own.from;
    return found;
  } catch (const LimitExceeded&) {
    return {};
  }
}

}  // namespace

Vector values_of(Sweeper& sweeper, const std::vector<AtomProduct>& products, long index) {
  Vector result;
  for (const AtomProduct& product : products)
    result.push_back(sweeper.value_of(sweeper.atoms().at(product, {Form::number(index)})));
  return result;
}

long first_index(const Region& region) {
  long first = 0;
  for (const Form& condition : region.forms()) first = std::max(first, -condition.constant);
  return enforce(index_limit, first);
}

AtomSpan span_of(Atoms& atoms, const Germ& germ, std::size_t coordinate, Region& region) {
  Closure own(atoms, germ, {shift_ring(atoms.shift(coordinate))}, region);
  return {atoms.shift(coordinate), std::move(own.basis), std::move(own.connections[0]),
          std::move(own.coordinates)};
}

long connection_size(Atoms& atoms, const Germ& germ, long most) {
  std::set<AtomProduct> seen;
  long size = 0;
  for (std::vector<const Germ*> open{&germ}; !open.empty();) {
    const Germ& own = *open.back();
    open.pop_back();
    for (const auto& [product, c] : own.terms) {
      if (size > most) return size;
      if (!seen.insert(product).second) continue;
      open.push_back(&atoms.at(product, Atoms::step(0)));
      for (const auto& term : open.back()->terms) {
        const Polynomial& above = term.second.numerator();
        size += static_cast<long>(above.term_count()) * (above.height() / 4 + 4);
      }
    }
  }
  return size;
}

void drop_zero_sums(Sweeper& sweeper, AtomSpan& span, bool thorough) {
  EchelonBasis relations;
  Threshold threshold(span.x);
  // Elimination divides by the pivots, so their zeros are passed.
  const auto add = [&](const Vector& relation) {
    const Vector rest = relations.reduce(relation);
    const auto pivot =
        std::find_if_not(rest.rbegin(), rest.rend(), std::mem_fn(&RationalFunction::is_zero));
    if (pivot == rest.rend()) return false;
    threshold.pass_roots(pivot->numerator());
    threshold.pass_poles(rest);
    return relations.insert(rest);
  };
  const OreModule module(shift_ring(span.x), span.connection);
  for (const AtomProduct& product : span.basis) {
    for (const Germ& zero : sweeper.symmetries(product)) {
      if (const auto relation = coordinates_in(span.basis, zero); relation && add(*relation))
        cover(span, zero.region);
    }
  }
  for (std::size_t i = 0; i < relations.vectors.size(); ++i) {
    for (const RationalFunction& entry : relations.vectors[i])
      threshold.pass_roots(entry.denominator());
    if (add(module.element(relations.vectors[i]).step().coordinates())) i = -1;
  }
  span.from = std::max(span.from, threshold.value());
  divide_out(span, relations);
  do {
    relations = search_zero_sums(sweeper, span, thorough);
    divide_out(span, relations);
  } while (!relations.vectors.empty());
}

}  // namespace oremod::detail
