#include <oremod/ore/modular/detail/krylov.hpp>

#include <algorithm>

#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {

std::vector<EntryValues> shifted_entries(const Matrix& a, const Shift& sigma, std::size_t count,
                                         RandomPoint& point) {
  std::vector<EntryValues> entries;
  for (std::size_t j = 0; j < a.column_count(); ++j) {
    checkpoint();
    for (std::size_t i = 0; i < a.row_count(); ++i) {
      if (!a(i, j).is_zero())
        entries.push_back({i, j, point.shifted_values(a(i, j), sigma, count)});
    }
  }
  return entries;
}

std::vector<Words> continued_solutions(std::vector<Words> rows, const Vector& coefficients,
                                       const Shift& sigma, std::size_t count, RandomPoint& point) {
  const PrimeField& field = point.field();
  const std::size_t order = rows.size();
  std::vector<Words> c;
  for (const RationalFunction& each : coefficients)
    c.push_back(point.shifted_values(each, sigma, count));
  rows.resize(count, Words(rows.front().size()));
  for (std::size_t t = 0; t + order < count; ++t) {
    const Word scale = field.negate(field.inverse(c[order][t]));
    for (std::size_t i = 0; i < order; ++i)
      field.add_multiple(rows[t + order], field.multiply(c[i][t], scale), rows[t + i]);
  }
  return rows;
}

std::vector<Words> krylov_vectors(const Shift& sigma, const Matrix& connection, const Vector& v,
                                  std::size_t count, RandomPoint& point) {
  const std::vector<EntryValues> entries = shifted_entries(connection, sigma, count, point);
  // current[i][t] is entry i of the latest vector, t steps from the point.
  std::vector<Words> current;
  for (const RationalFunction& entry : v)
    current.push_back(point.shifted_values(entry, sigma, count));
  const PrimeField& field = point.field();
  std::vector<Words> result;
  for (std::size_t left = count; left-- > 0;) {
    checkpoint();
    Words& vector = result.emplace_back();
    for (const Words& entry : current) vector.push_back(entry[0]);
    std::vector<Words> next(v.size(), Words(left));
    for (const auto& [i, j, values] : entries) {
      for (std::size_t t = 0; t < left; ++t)
        next[i][t] = field.add(next[i][t], field.multiply(values[t], current[j][t + 1]));
    }
    current = std::move(next);
  }
  return result;
}

Words values_at(const Vector& v, RandomPoint& point) {
  Words result;
  result.reserve(v.size());
  for (const RationalFunction& entry : v) result.push_back(point.value(entry));
  return result;
}

bool is_relation(const Words& c, const std::vector<Words>& vectors, const PrimeField& field) {
  Words total(vectors.front().size());
  for (std::size_t j = 0; j < c.size(); ++j) field.add_multiple(total, c[j], vectors.at(j));
  return std::ranges::all_of(total, [](Word entry) { return entry == 0; });
}

}  // namespace oremod::detail
