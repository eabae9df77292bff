#include <oremod/factor/detail/tree_values.hpp>

#include <oremod/ore/modular/detail/krylov.hpp>

namespace oremod::detail {
namespace {

std::vector<Words> leaf_values(const Operator& leaf, RandomPoint& point, std::size_t count) {
  std::vector<Words> result(count);
  for (const RationalFunction& c : leaf.coefficients()) {
    const Words values = point.shifted_values(c, *leaf.ring().shift(), count);
    for (std::size_t t = 0; t < count; ++t) result[t].push_back(values[t]);
  }
  return result;
}

/// Appends to sequences[j] the value, j steps after `start`, of each unit solution.
void append_solutions(const std::vector<Words>& coefficients, std::size_t start,
                      std::vector<Words>& sequences, const PrimeField& field) {
  const std::size_t order = coefficients.front().size() - 1;
  std::vector<Words> values(sequences.size(), Words(order));
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (j < order) {
      values[j][j] = 1;
    } else {
      const Words& c = coefficients[start + j - order];
      const Word scale = field.negate(field.inverse(c.back()));
      for (std::size_t i = 0; i < order; ++i)
        field.add_multiple(values[j], field.multiply(c[i], scale), values[j - order + i]);
    }
    sequences[j].insert(sequences[j].end(), values[j].begin(), values[j].end());
  }
}

}  // namespace

// The LCLM is the first relation among the shifts of all the solutions.
std::vector<Words> lclm_values(const std::vector<FactoredOperator>& trees, RandomPoint& point,
                               std::size_t count) {
  std::size_t total = 0;
  for (const FactoredOperator& tree : trees) total += tree.order();
  std::vector<std::vector<Words>> coefficients;
  coefficients.reserve(trees.size());
  for (const FactoredOperator& tree : trees)
    coefficients.push_back(tree_values(tree, point, count + total - tree.order()));
  std::vector<Words> result;
  for (std::size_t t = 0; t < count; ++t) {
    checkpoint();
    std::vector<Words> sequences(total + 1);
    for (const std::vector<Words>& each : coefficients)
      append_solutions(each, t, sequences, point.field());
    ModularEchelon echelon(point.field());
    std::optional<Words> relation;
    for (auto next = sequences.begin(); !relation; ++next) relation = echelon.insert(*next);
    result.push_back(std::move(*relation));
  }
  return result;
}

std::vector<Words> tree_values(const FactoredOperator& tree, RandomPoint& point,
                               std::size_t count) {
  if (tree.kind() == FactoredOperator::Kind::leaf) return leaf_values(tree.leaf(), point, count);
  if (tree.kind() == FactoredOperator::Kind::lclm)
    return lclm_values(tree.children(), point, count);
  const PrimeField& field = point.field();
  std::vector<Words> result(count, Words{1});
  for (const FactoredOperator& factor : tree.children()) {
    const std::vector<Words> right = tree_values(factor, point, count + result.front().size() - 1);
    for (std::size_t t = 0; t < count; ++t) {
      Words product(result[t].size() + right.front().size() - 1);
      for (std::size_t i = 0; i < result[t].size(); ++i) {
        for (std::size_t j = 0; j < right[t + i].size(); ++j)
          product.at(i + j) =
              field.add(product[i + j], field.multiply(result[t][i], right[t + i][j]));
      }
      result[t] = std::move(product);
    }
  }
  return result;
}

bool are_proportional(const FactoredOperator& a, const FactoredOperator& b) {
  if (!a.ring().shift()) return a.expand() == b.expand();
  return with_retries([&] {
    RandomPoint point;
    const Words left = tree_values(a, point, 1).front();
    const Words right = tree_values(b, point, 1).front();
    return point.field().scale(left, right.back()) == point.field().scale(right, left.back());
  });
}

void check_annihilator(const FactoredOperator& tree, const ModuleElement& element) {
  if (element.is_zero() && tree.order() == 0) return;
  report("checking at a fresh prime");
  with_retries([&] {
    // In other rings, each leaf has been checked on the exact image under those to its right.
    if (!tree.ring().shift()) return order_of(element) == tree.order() ? void() : throw Unlucky{};
    RandomPoint point;
    const Words c = tree_values(tree, point, 1).front();
    const OreModule& module = element.module();
    const std::vector<Words> vectors = krylov_vectors(*module.ring().shift(), module.connection(),
                                                      element.coordinates(), c.size(), point);
    if (std::ssize(c) != tree.order() + 1 || !is_relation(c, vectors, point.field()))
      throw Unlucky{};
    ModularEchelon echelon(point.field());
    for (long j = 0; j < tree.order(); ++j) {
      if (echelon.insert(vectors[j])) throw Unlucky{};
    }
  });
}

}  // namespace oremod::detail
