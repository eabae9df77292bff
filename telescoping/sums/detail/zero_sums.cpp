#include <oremod/telescoping/sums/detail/zero_sums.hpp>

#include <oremod/modules/submodule.hpp>
#include <oremod/ore/modular/detail/guesser.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/modular/detail/krylov.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/telescoping/sums/detail/sweep.hpp>

namespace oremod::detail {
namespace {

/// Below this dimension an operator is found and minimised sooner than the search ends.
constexpr std::size_t least_paying_dimension = 7;
/// The search takes the cube of the dimension, times the square of the degree.
constexpr std::size_t most_dimension = 64;

Vector basis_values(Sweeper& sweeper, const AtomSpan& span, long index) {
  Vector result;
  for (const AtomProduct& product : span.basis)
    result.push_back(sweeper.value_of(sweeper.atoms().at(product, {Form::number(index)})));
  return result;
}

/// The relations of the least degree among the values, if that is `degree` or less.
std::vector<Vector> guess_zero_sums(const AtomSpan& span, const Vector& start, long degree) {
  const auto values = [&](std::size_t count, RandomPoint& point) {
    const PrimeField& field = point.field();
    const std::vector<EntryValues> entries = shifted_entries(span.connection, span.x, count, point);
    std::vector<Words> rows(count, Words(start.size()));
    rows[0] = values_at(start, point);
    for (std::size_t t = 0; t + 1 < count; ++t) {
      for (const auto& [i, j, at] : entries)
        rows[t + 1][j] = field.add(rows[t + 1][j], field.multiply(at[t], rows[t][i]));
    }
    return rows;
  };
  const Guesser guesser{span.x, span.from, values,
                        parameters_of(joined(joined(span.connection), start), span.x)};
  const long size = std::ssize(start);
  const Approximants found = guesser.fit(0, Guesser::points_for(size, degree));
  if (found.relations.empty()) return {};
  return guesser.lift(0, Guesser::points_for(size, found.least_degree + 1), size);
}

}  // namespace

EchelonBasis find_zero_sums(Sweeper& sweeper, AtomSpan& span, bool thorough) {
  const std::size_t size = span.basis.size();
  if (size == 0 || size > most_dimension ||
      (!thorough &&
       (size < least_paying_dimension || !parameters_of(joined(span.connection), span.x).empty())))
    return {};
  const auto is_term = [&](const AtomProduct& product) {
    return sweeper.atoms().is_hypergeometric(product);
  };
  if (std::ranges::all_of(span.basis, is_term)) return {};
  try {
    report("looking for zero sums");
    const OreModule module(shift_ring(span.x), span.connection);
    std::vector<ModuleElement> found;
    for (Vector& relation :
         guess_zero_sums(span, basis_values(sweeper, span, span.from), thorough ? 2 * size + 8 : 8))
      found.push_back(module.element(std::move(relation)));
    if (found.empty()) return {};
    EchelonBasis basis = Submodule::generated_by(module, found).basis();
    Threshold threshold(span.x, span.from);
    for (const Vector& relation : basis.vectors) threshold.pass_poles(relation);
    const Vector values = basis_values(sweeper, span, threshold.value());
    for (const Vector& relation : basis.vectors) {
      RationalFunction total;
      for (std::size_t i = 0; i < size; ++i)
        total += span.x.at(relation[i], threshold.value()) * values[i];
      if (!total.is_zero()) return {};
    }
    span.from = threshold.value();
    return basis;
  } catch (const Unlucky&) {
    return {};
  } catch (const LimitExceeded&) {
    return {};
  }
}

}  // namespace oremod::detail
