#include <oremod/ore/modular/detail/interpolation.hpp>

#include <algorithm>

#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {
namespace {

/// So many steps of Horner's rule are one product, whose inner products reduce only once.
constexpr std::size_t node_block = 32;

}  // namespace

Nodes::Nodes(const LaneField& field, const Lanes& first, const Step& step, std::size_t count)
    : field_(field), nodes_(field.progression(first, step, count)), weights_(count, first) {
  field.subtract(weights_.data(), nodes_.data(), weights_.data(), count);
  weights_[0] = field.one();
  if (step.is_ratio) {
    ratios_ = field.progression(field.one(), step, count);
    field.multiply(weights_.data() + 1, weights_.data() + 1, ratios_.data(), count - 1);
  }
  for (std::size_t j = 1; j < count; ++j)
    weights_[j] = field.multiply(weights_[j], weights_[j - 1]);
  field.invert(weights_);
  for (std::size_t from = 0; count > 5 * node_block && from + node_block < count;
       from += node_block) {
    LaneVector& product = blocks_.emplace_back(node_block + 1);
    product.back() = field.one();
    to_powers(product, from);
    std::ranges::reverse(product);
  }
}

// ∏ (E − qˡ) over l < j kills 1, x, …, xʲ⁻¹, so it is the divided difference up to a weight.
void Nodes::to_newton(std::span<Lanes> values) const {
  const std::size_t size = values.size();
  LaneVector differences(size);
  Lanes* y = values.data();
  for (std::size_t level = 0; level < size; ++level) {
    if (level % node_block == 0) checkpoint();
    differences[level] = *y;
    if (ratios_.empty()) {
      field_.subtract(y, y + 1, y, size - 1 - level);
    } else {
      field_.subtract_multiple(y, y + 1, ratios_[level], y, size - 1 - level);
    }
  }
  field_.multiply(y, differences.data(), weights_.data(), size);
}

void Nodes::to_powers(std::span<Lanes> coefficients) const {
  const std::size_t size = coefficients.size();
  if (blocks_.empty() || size <= 3 * node_block) return to_powers(coefficients, 0);
  LaneVector padded(size + node_block);
  std::size_t from = (size - 1) / node_block * node_block;
  to_powers(coefficients.subspan(from), from);
  std::ranges::copy(coefficients.subspan(from), &padded[from]);
  while (from > 0) {
    checkpoint();
    from -= node_block;
    Lanes* out = &padded[from];
    field_.dot(out, {blocks_[from / node_block].data(), 1, 0}, {out, 1}, node_block + 1,
               size - from);
    to_powers(coefficients.subspan(from, node_block), from);
    field_.add(out, out, &coefficients[from], node_block);
  }
  std::copy_n(padded.begin(), size, coefficients.begin());
}

void Nodes::to_powers(std::span<Lanes> coefficients, std::size_t first) const {
  const std::size_t size = coefficients.size();
  for (std::size_t count = 1; count < size; ++count) {
    Lanes* c = &coefficients[size - 1 - count];
    field_.subtract_multiple(c, c, nodes_[first + size - 1 - count], c + 1, count);
  }
}

void Nodes::to_newton(const std::vector<std::span<Lanes>>& rows) const {
  for (std::size_t level = 1; level < rows.size(); ++level) {
    for (std::size_t j = rows.size(); j-- > level;)
      field_.subtract(rows[j].data(), rows[j].data(), rows[j - 1].data(), rows[j].size());
  }
  for (std::size_t j = 2; j < rows.size(); ++j) field_.scale(rows[j], weights_[j]);
}

void Nodes::to_powers(const std::vector<std::span<Lanes>>& rows) const {
  for (std::size_t level = rows.size() - 1; level-- > 0;) {
    for (std::size_t j = level; j + 1 < rows.size(); ++j) {
      field_.subtract_multiple(rows[j].data(), rows[j].data(), nodes_[level], rows[j + 1].data(),
                               rows[j + 1].size());
    }
  }
}

}  // namespace oremod::detail
