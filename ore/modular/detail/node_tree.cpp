#include <oremod/ore/modular/detail/node_tree.hpp>

#include <algorithm>
#include <bit>
#include <memory>

#include <oremod/ore/arith/detail/parallel.hpp>

namespace oremod::detail {
namespace {

constexpr std::size_t leaf_size = 32;
/// So many polynomials go through the tree together, and share each load of it.
constexpr std::size_t most_columns = 4;

/// A vector would fill them with zeros first.
auto unset_lanes(std::size_t count) {
  return std::make_unique_for_overwrite<Lanes[]>(count);  // NOLINT(modernize-avoid-c-arrays)
}

/// Calls body(first, width) on groups of columns.
void for_each_group(std::size_t columns,
                    const std::function<void(std::size_t, std::size_t)>& body) {
  parallel_for((columns + most_columns - 1) / most_columns, [&](std::size_t group) {
    body(group * most_columns, std::min(most_columns, columns - group * most_columns));
  });
}

}  // namespace

bool NodeTree::pays(std::size_t length, std::size_t count) {
  return std::min(length, count) >= 400 && 2 * std::max(length, count) <= unity_order;
}

NodeTree::NodeTree(const LaneField& field, const Lanes& first, const Lanes& step, std::size_t count)
    : field_(field), step_(step), fourier_(field, 2 * std::bit_ceil(count)), root_{0, count} {
  product_ = build(root_, field.progression(first, {step}, count));
}

LaneVector NodeTree::build(Range& range, const LaneVector& nodes) const {
  const std::size_t count = range.count;
  range.size = std::bit_ceil(count);
  if (count <= leaf_size) {
    const Lanes* own = &nodes[range.first];
    LaneVector product(count + 1);
    product.back() = field_.one();
    for (std::size_t i = count; i-- > 0;)
      field_.subtract_multiple(&product[i], &product[i], own[i], &product[i + 1], count - i);
    // Horner's rule divides by all x − xᵢ at once, from the leading 1 down.
    range.quotients.assign(count * count, field_.one());
    LaneVector constants(count);
    for (std::size_t e = count - 1; e > 0; --e) {
      Lanes* row = &range.quotients[(e - 1) * count];
      field_.multiply(row, own, row + count, count);
      std::ranges::fill(constants, product[e]);
      field_.add(row, row, constants.data(), count);
    }
    return product;
  }
  const std::size_t half = range.size / 2;
  range.halves = {{range.first, half}, {range.first + half, count - half}};
  for (std::size_t i = 2; i-- > 0;) {
    const LaneVector values = fourier_.values(build(range.halves[i], nodes), range.size);
    range.cofactors.insert(range.cofactors.end(), values.begin(), values.end());
  }
  LaneVector product(range.size + 1);
  field_.multiply(product.data(), range.cofactors.data(), &range.cofactors[range.size], range.size);
  fourier_.inverse(product.data(), range.size, 1);
  if (count == range.size) product[0] = field_.subtract(product[0], field_.one());
  product.resize(count + 1);
  product.back() = field_.one();
  return product;
}

// A half's values are the first block of those that the whole needs, so only the others are new.
void NodeTree::gather(const Range& range, const Lanes* y, Lanes* sum, std::size_t width) const {
  const std::size_t count = range.count;
  if (range.halves.empty()) {
    field_.product({sum, width, 1, count, width}, {range.quotients.data(), 1, count},
                   {y + range.first * width, width, 1}, count);
    std::fill(sum + count * width, sum + range.size * width, Lanes{});
    return fourier_.forward(sum, range.size, width);
  }
  for (std::size_t i = 0; i < 2; ++i) {
    const Range& half = range.halves[i];
    const std::size_t length = half.size * width;
    Lanes* own = sum + i * range.size * width;
    gather(half, y, own, width);
    std::copy_n(own, length, own + length);
    fourier_.inverse(own + length, half.size, width);
    for (std::size_t block = range.size / half.size; block-- > 1;) {
      if (block > 1) std::copy_n(own + length, length, own + block * length);
      fourier_.forward(own + block * length, half.size, width, block);
    }
  }
  for (std::size_t row = 0; row < range.size; ++row) {
    field_.dot(sum + row * width, {sum + row * width, range.size * width},
               {&range.cofactors[row], range.size, 0}, 2, width);
  }
}

void NodeTree::scatter(const Range& range, Lanes* y, Lanes* sum, std::size_t width) const {
  if (range.halves.empty()) {
    fourier_.forward_transposed(sum, range.size, width);
    return field_.product({y + range.first * width, width, 1, range.count, width},
                          {range.quotients.data(), range.count, 1}, {sum, width, 1}, range.count);
  }
  for (std::size_t i = 2; i-- > 0;) {
    const Range& half = range.halves[i];
    const std::size_t length = half.size * width;
    Lanes* own = sum + i * range.size * width;
    for (std::size_t row = 0; row < range.size; ++row) {
      field_.dot(own + row * width, {sum + row * width},
                 {&range.cofactors[i * range.size + row], 0, 0}, 1, width);
    }
    for (std::size_t block = 1; block < range.size / half.size; ++block) {
      fourier_.forward_transposed(own + block * length, half.size, width, block);
      if (block > 1) field_.add(own + length, own + length, own + block * length, length);
    }
    fourier_.inverse_transposed(own + length, half.size, width);
    field_.add(own, own, own + length, length);
    scatter(half, y, own, width);
  }
}

// Lagrange's weights are 1/M′(xᵢ) = ±1/(i!·(n−1−i)!·hⁿ⁻¹).
void NodeTree::interpolate(const std::vector<std::span<Lanes>>& polynomials) const {
  const std::size_t count = root_.count;
  LaneVector factorials = field_.progression(Lanes{}, {step_}, count);
  factorials[0] = field_.one();
  for (std::size_t i = 1; i < count; ++i)
    factorials[i] = field_.multiply(factorials[i], factorials[i - 1]);
  LaneVector weights(factorials.rbegin(), factorials.rend());
  field_.multiply(weights.data(), weights.data(), factorials.data(), count);
  for (std::size_t i = count % 2; i < count; i += 2)
    weights[i] = field_.subtract(Lanes{}, weights[i]);
  field_.invert(weights);
  for_each_group(polynomials.size(), [&](std::size_t first, std::size_t width) {
    const auto y = unset_lanes((count + 2 * root_.size) * width);
    Lanes* sum = &y[count * width];
    for (std::size_t j = 0; j < width; ++j) {
      field_.multiply(sum, polynomials[first + j].data(), weights.data(), count);
      for (std::size_t i = 0; i < count; ++i) y[i * width + j] = sum[i];
    }
    gather(root_, y.get(), sum, width);
    fourier_.inverse(sum, root_.size, width);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < width; ++j) polynomials[first + j][i] = sum[i * width + j];
    }
  });
}

// f(xᵢ) is the coefficient of 1/x in f/M·M/(x − xᵢ), so the series of f/M at infinity is scattered.
std::vector<LaneVector> NodeTree::evaluate(
    const std::vector<std::span<const Lanes>>& polynomials) const {
  const std::size_t count = root_.count;
  std::size_t length = 1;
  for (const std::span<const Lanes> f : polynomials) length = std::max(length, f.size());
  const std::size_t size = std::bit_ceil(2 * length - 1);
  const LaneVector series =
      fourier_.values(fourier_.reciprocal({product_.rbegin(), product_.rend()}, length), size);
  std::vector<LaneVector> result(polynomials.size());
  for_each_group(polynomials.size(), [&](std::size_t first, std::size_t width) {
    const auto y = unset_lanes((count + 2 * root_.size) * width);
    Lanes* sum = &y[count * width];
    std::fill_n(sum, root_.size * width, Lanes{});
    for (std::size_t j = 0; j < width; ++j) {
      const std::span<const Lanes> f = polynomials[first + j];
      LaneVector quotient = fourier_.values({f.rbegin(), f.rend()}, size);
      field_.multiply(quotient.data(), quotient.data(), series.data(), size);
      fourier_.inverse(quotient.data(), size, 1);
      for (std::size_t e = 0; e < f.size(); ++e)
        sum[(count - f.size() + e) * width + j] = quotient[e];
    }
    fourier_.inverse_transposed(sum, root_.size, width);
    scatter(root_, y.get(), sum, width);
    for (std::size_t j = 0; j < width; ++j) {
      result[first + j].reserve(count);
      for (std::size_t i = 0; i < count; ++i) result[first + j].push_back(y[i * width + j]);
    }
  });
  return result;
}

}  // namespace oremod::detail
