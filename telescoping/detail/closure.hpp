#pragma once

#include <optional>
#include <string>
#include <vector>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/arith/shift.hpp>

namespace oremod::detail {

/// Σ constants[j]·elements[j] = Δ(witness), with a last constant that is not 0.
template <class Witness>
struct Dependence {
  Vector constants;
  Witness witness;
};

/// The span, modulo differences, of all shifts of one element.
template <class Witness>
struct Closure {
  /// The exponents of each basis element. The shifts by the first index come first.
  std::vector<std::vector<long>> basis;
  std::vector<Matrix> connections;
  /// For each shift and basis element; empty where the image is itself in the basis.
  std::vector<std::vector<std::optional<Witness>>> witnesses;
  /// For each of those, the constant by which its witness is to be divided.
  std::vector<Vector> scales;
  /// Of the element itself, if it is a difference.
  std::optional<Witness> vanishing;

  Vector first_element() const { return basis.empty() ? Vector() : unit_vector(basis.size(), 0); }
};

/// `depend(exponents)` tests the last of some shifts against the others, which are independent.
template <class Witness, class Depend>
Closure<Witness> close_under_shifts(std::size_t shift_count, Depend depend) {
  Closure<Witness> result;
  result.witnesses.resize(shift_count);
  result.scales.resize(shift_count);
  result.basis.emplace_back(shift_count);
  if (std::optional<Dependence<Witness>> found = depend(result.basis)) {
    result.basis.clear();
    result.vanishing = std::move(found->witness);
    result.scales.assign(1, found->constants);
  }
  std::vector<std::vector<Vector>> columns(shift_count);
  for (std::size_t v = 0; v < shift_count;) {
    if (columns[v].size() == result.basis.size()) {
      ++v;
      continue;
    }
    report("a partial sum of rank " + std::to_string(enforce(rank_limit, result.basis.size())) +
           " or more");
    result.basis.push_back(result.basis[columns[v].size()]);
    ++result.basis.back()[v];
    std::optional<Dependence<Witness>> found = depend(result.basis);
    if (!found) {
      columns[v].push_back(unit_vector(result.basis.size(), result.basis.size() - 1));
      result.witnesses[v].emplace_back();
      result.scales[v].emplace_back(1);
      v = 0;
      continue;
    }
    result.basis.pop_back();
    result.scales[v].push_back(found->constants.back());
    result.witnesses[v].emplace_back(std::move(found->witness));
    found->constants.pop_back();
    columns[v].push_back(scaled(-result.scales[v].back().inverse(), std::move(found->constants)));
  }
  for (std::vector<Vector>& each : columns) {
    for (Vector& column : each) column.resize(result.basis.size());
    result.connections.push_back(Matrix::from_columns(result.basis.size(), std::move(each)));
  }
  return result;
}

}  // namespace oremod::detail
