// Number-theoretic transforms across lanes. FLINT 2.9 has none, and multiplies one prime at a time.
#pragma once

#include <oremod/ore/modular/detail/lane_field.hpp>

namespace oremod::detail {

/// Transforms whose sizes are powers of 2. Block 0 of size s is the remainder by xˢ − 1, and block
/// k splits into the blocks 2k and 2k+1 of half its size. The data is `size` rows of `width`
/// entries, with one polynomial in each column.
class Fourier {
 public:
  /// For block 0 of this size, which is at most unity_order, and all the blocks within it.
  Fourier(const LaneField& field, std::size_t most_size);

  /// From coefficients to the values at the roots of a block.
  void forward(Lanes* data, std::size_t size, std::size_t width, std::size_t block = 0) const;
  void forward_transposed(Lanes* data, std::size_t size, std::size_t width,
                          std::size_t block = 0) const;
  /// Of block 0.
  void inverse(Lanes* data, std::size_t size, std::size_t width) const;
  void inverse_transposed(Lanes* data, std::size_t size, std::size_t width) const;

  /// The values of one polynomial, which is padded or cut to the size.
  LaneVector values(LaneVector f, std::size_t size) const;
  /// f·g modulo x^size − 1.
  LaneVector convolve(LaneVector f, LaneVector g, std::size_t size) const;
  /// The power series 1/f to so many terms, for f(0) = 1.
  LaneVector reciprocal(const LaneVector& f, std::size_t length) const;

 private:
  void descend(const LaneVector& roots, Lanes* data, std::size_t size, std::size_t width,
               std::size_t block) const;
  void ascend(const LaneVector& roots, Lanes* data, std::size_t size, std::size_t width,
              std::size_t block) const;

  const LaneField& field_;
  /// Block k is the remainder by xˢ − roots_[k]².
  LaneVector roots_;
  LaneVector inverse_roots_;
  /// 2⁻ⁱ.
  LaneVector halvings_;
};

}  // namespace oremod::detail
