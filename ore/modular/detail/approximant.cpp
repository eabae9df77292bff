#include <oremod/ore/modular/detail/approximant.hpp>

#include <algorithm>

#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {
namespace {

struct Row {
  Words coefficients;
  Words residuals;
  /// One past the last point at which the row had to change.
  std::size_t settled = 0;
};

}  // namespace

// The rows are a reduced basis of the relations that hold at the points so far.
Approximants approximants(const Words& nodes, std::vector<Words> functions, const PrimeField& field,
                          std::size_t rounds) {
  const std::size_t width = functions.size();
  std::vector<Row> rows;
  for (std::size_t i = 0; i < width; ++i) {
    rows.push_back({Words(width), std::move(functions[i])});
    rows.back().coefficients[i] = 1;
  }
  for (std::size_t t = 0; t < nodes.size(); ++t) {
    checkpoint();
    Row* pivot = nullptr;
    for (Row& row : rows) {
      if (row.residuals[t] == 0) continue;
      row.settled = t + 1;
      if (pivot == nullptr || row.coefficients.size() < pivot->coefficients.size()) pivot = &row;
    }
    if (pivot == nullptr) continue;
    const Word scale = field.negate(field.inverse(pivot->residuals[t]));
    for (Row& row : rows) {
      if (&row == pivot) continue;
      const Word multiple = field.multiply(row.residuals[t], scale);
      field.add_multiple(row.residuals, multiple, pivot->residuals, t);
      field.add_multiple(row.coefficients, multiple, pivot->coefficients);
    }
    const Words before = pivot->coefficients;
    pivot->coefficients.insert(pivot->coefficients.begin(), width, 0);
    field.add_multiple(pivot->coefficients, field.negate(nodes[t]), before);
    for (std::size_t s = t; s < nodes.size(); ++s)
      pivot->residuals[s] = field.multiply(pivot->residuals[s], field.subtract(nodes[s], nodes[t]));
  }
  std::ranges::stable_sort(rows, {}, [](const Row& row) { return row.coefficients.size(); });
  Approximants result{{}, static_cast<long>(rows.front().coefficients.size() / width) - 1};
  for (Row& row : rows) {
    if (rounds == 0 || row.settled + rounds * width + 2 <= nodes.size())
      result.relations.push_back(std::move(row.coefficients));
  }
  return result;
}

}  // namespace oremod::detail
