#include <oremod/ore/modular/detail/fourier.hpp>

#include <algorithm>
#include <bit>

namespace oremod::detail {
namespace {

/// So many entries stay in the first cache through all their levels.
constexpr std::size_t most_cached_lanes = 256;

/// The powers of a primitive root of this order, in bit-reversed order.
LaneVector reversed_powers(const LaneField& field, Lanes root, std::size_t order) {
  LaneVector squares;
  for (; order > 2; order /= 2, root = field.multiply(root, root)) squares.push_back(root);
  LaneVector result{field.one()};
  for (; !squares.empty(); squares.pop_back()) {
    const std::size_t half = result.size();
    result.resize(2 * half);
    field.dot(&result[half], {result.data()}, {&squares.back(), 0, 0}, 1, half);
  }
  return result;
}

}  // namespace

Fourier::Fourier(const LaneField& field, std::size_t most_size)
    : field_(field), halvings_{field.one()} {
  const Lanes root = field.root_of_unity(most_size);
  roots_ = reversed_powers(field, root, most_size);
  inverse_roots_ = reversed_powers(field, field.inverse(root), most_size);
  const Lanes half = field.inverse(field.from_word(2));
  for (; most_size > 1; most_size /= 2) halvings_.push_back(field.multiply(halvings_.back(), half));
}

void Fourier::descend(const LaneVector& roots, Lanes* data, std::size_t size, std::size_t width,
                      std::size_t block) const {
  if (size > 2 && size * width > most_cached_lanes) {
    field_.split(data, &roots[block], 1, size / 2 * width);
    descend(roots, data, size / 2, width, 2 * block);
    return descend(roots, data + size / 2 * width, size / 2, width, 2 * block + 1);
  }
  for (std::size_t blocks = 1; blocks < size; blocks *= 2)
    field_.split(data, &roots[block * blocks], blocks, size / blocks / 2 * width);
}

void Fourier::ascend(const LaneVector& roots, Lanes* data, std::size_t size, std::size_t width,
                     std::size_t block) const {
  if (size > 2 && size * width > most_cached_lanes) {
    ascend(roots, data, size / 2, width, 2 * block);
    ascend(roots, data + size / 2 * width, size / 2, width, 2 * block + 1);
    return field_.merge(data, &roots[block], 1, size / 2 * width);
  }
  for (std::size_t blocks = size / 2; blocks > 0; blocks /= 2)
    field_.merge(data, &roots[block * blocks], blocks, size / blocks / 2 * width);
}

void Fourier::forward(Lanes* data, std::size_t size, std::size_t width, std::size_t block) const {
  descend(roots_, data, size, width, block);
}

void Fourier::forward_transposed(Lanes* data, std::size_t size, std::size_t width,
                                 std::size_t block) const {
  ascend(roots_, data, size, width, block);
}

void Fourier::inverse(Lanes* data, std::size_t size, std::size_t width) const {
  ascend(inverse_roots_, data, size, width, 0);
  field_.scale({data, size * width}, halvings_[std::countr_zero(size)]);
}

void Fourier::inverse_transposed(Lanes* data, std::size_t size, std::size_t width) const {
  field_.scale({data, size * width}, halvings_[std::countr_zero(size)]);
  descend(inverse_roots_, data, size, width, 0);
}

LaneVector Fourier::values(LaneVector f, std::size_t size) const {
  f.resize(size);
  forward(f.data(), size, 1);
  return f;
}

LaneVector Fourier::convolve(LaneVector f, LaneVector g, std::size_t size) const {
  f = values(std::move(f), size);
  field_.multiply(f.data(), f.data(), values(std::move(g), size).data(), size);
  inverse(f.data(), size, 1);
  return f;
}

// Newton's iteration: with f·g = 1 + xᵐ·e, the next terms are −e·g. What wraps around stays below
// xᵐ.
LaneVector Fourier::reciprocal(const LaneVector& f, std::size_t length) const {
  LaneVector g{field_.one()};
  for (std::size_t m = 1; m < length; m *= 2) {
    LaneVector error = convolve(f, g, 2 * m);
    error.erase(error.begin(), error.begin() + static_cast<long>(m));
    error = convolve(std::move(error), g, 2 * m);
    g.resize(2 * m);
    field_.subtract(&g[m], &g[m], error.data(), m);
  }
  g.resize(length);
  return g;
}

}  // namespace oremod::detail
