#include <oremod/telescoping/sums/detail/zero_sums.hpp>

#include <oremod/modules/submodule.hpp>
#include <oremod/ore/modular/detail/approximant.hpp>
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

class ZeroSearch {
 public:
  ZeroSearch(Sweeper& sweeper, const AtomSpan& span) : sweeper_(sweeper), span_(span) {}

  Vector values(long index) const {
    Vector result;
    for (const AtomProduct& product : span_.basis)
      result.push_back(sweeper_.value_of(sweeper_.atoms().at(product, {Form::number(index)})));
    return result;
  }

  /// The relations of the least degree among the values, if that is `degree` or less.
  std::vector<Vector> guess(long degree) {
    start_ = values(span_.from);
    RandomPoint first = approximant_point();
    const std::vector<Words> shape = fit(degree, first);
    if (shape.empty()) return {};
    Vector all = start_;
    for (const Vector& column : span_.connection.columns())
      all.insert(all.end(), column.begin(), column.end());
    const std::size_t length = shape.front().size();
    const std::vector<Polynomial> entries =
        reconstruct(parameters_of(all, span_.x), [&](RandomPoint& point) {
          Words flat;
          for (const Words& relation : fit(std::ssize(shape.front()) / std::ssize(start_), point))
            flat.insert(flat.end(), relation.begin(), relation.end());
          if (flat.size() != length * shape.size()) throw Unlucky{};
          return flat;
        });
    std::vector<Vector> result;
    for (auto next = entries.begin(); next != entries.end(); next += length)
      result.push_back(
          interleaved_polynomials({next, next + length}, start_.size(), span_.x.variable()));
    return result;
  }

 private:
  /// In reduced echelon form, so that all points give images of the same relations.
  std::vector<Words> fit(long degree, RandomPoint& point) const {
    const PrimeField& field = point.field();
    const std::size_t size = start_.size();
    const std::size_t count = size * (degree + 5) + 2;
    point.set(span_.x.variable(), point.value(span_.x.point(span_.from)));
    std::vector<std::tuple<std::size_t, std::size_t, Words>> entries;
    std::vector<Words> table(size, Words(count));
    for (std::size_t j = 0; j < size; ++j) {
      table[j][0] = point.value(start_[j]);
      for (std::size_t i = 0; i < size; ++i) {
        if (!span_.connection(i, j).is_zero())
          entries.emplace_back(i, j, point.shifted_values(span_.connection(i, j), span_.x, count));
      }
    }
    for (std::size_t t = 0; t + 1 < count; ++t) {
      for (const auto& [i, j, at] : entries)
        table[j][t + 1] = field.add(table[j][t + 1], field.multiply(at[t], table[i][t]));
    }
    std::vector<Words> rows =
        approximants(point.shifted_values(span_.x.variable(), span_.x, count), table, field)
            .relations;
    const std::size_t length = rows.empty() ? 0 : rows.front().size();
    std::erase_if(rows, [&](const Words& row) { return row.size() > length; });
    const auto lead = [](const Words& row) {
      return std::ranges::find_if(row, std::identity()) - row.begin();
    };
    for (auto row = rows.begin(); row != rows.end(); ++row) {
      std::swap(*row, *std::ranges::min_element(row, rows.end(), {}, lead));
      const std::size_t pivot = lead(*row);
      *row = field.scale(*row, field.inverse((*row)[pivot]));
      row->resize(length);
      for (Words& other : rows) {
        if (&other != &*row) field.add_multiple(other, field.negate(other[pivot]), *row);
      }
    }
    return rows;
  }

  Sweeper& sweeper_;
  const AtomSpan& span_;
  Vector start_;
};

}  // namespace

EchelonBasis find_zero_sums(Sweeper& sweeper, AtomSpan& span, bool thorough) {
  const std::size_t size = span.basis.size();
  const auto has_parameters = [&](const Vector& column) {
    return !parameters_of(column, span.x).empty();
  };
  if (size == 0 || size > most_dimension ||
      (!thorough && (size < least_paying_dimension ||
                     std::ranges::any_of(span.connection.columns(), has_parameters))))
    return {};
  const auto is_term = [&](const AtomProduct& product) {
    return sweeper.atoms().is_hypergeometric(product);
  };
  if (std::ranges::all_of(span.basis, is_term)) return {};
  try {
    report("looking for zero sums");
    ZeroSearch search(sweeper, span);
    const OreModule module(shift_ring(span.x), span.connection);
    std::vector<ModuleElement> found;
    for (Vector& relation : search.guess(thorough ? 2 * size + 8 : 8))
      found.push_back(module.element(std::move(relation)));
    if (found.empty()) return {};
    EchelonBasis basis = Submodule::generated_by(module, found).basis();
    Threshold threshold(span.x, span.from);
    for (const Vector& relation : basis.vectors) threshold.pass_poles(relation);
    const Vector values = search.values(threshold.value());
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
