// Chinese remaindering of many integers at the same primes. Each is Σ yᵢ·M/pᵢ, which is one product
// of a matrix of digits with a vector. On lanes that is three to five times as fast as FLINT's
// comb.
#pragma once

#include <oremod/ore/modular/detail/lane_field.hpp>

namespace oremod::detail {

class Remaindering {
 public:
  /// For distinct primes of at most 50 bits. The residues modulo each are multiplied by its scale.
  Remaindering(const Words& primes, const Words& scales, const Kernel& kernel = chosen_kernel());

  /// The integers of least magnitude, from a column of `count` residues for each prime.
  std::vector<Integer> operator()(const std::vector<const Word*>& columns, std::size_t count) const;

 private:
  /// Some neighbouring primes. Only short ranges are summed on lanes, since that is quadratic.
  struct Range {
    std::size_t first = 0;
    std::size_t count = 0;
    Integer product = 1;
    std::vector<Range> halves = {};
    /// Without halves: eight digits of 50 bits of each product/pᵢ, then their next eight, ….
    LaneVector cofactors = {};
  };

  void build(Range& range) const;
  /// Σ yᵢ·product/pᵢ.
  void add_up(Integer& total, const Range& range, const std::uint64_t* y) const;

  const Kernel& kernel_;
  Words primes_;
  /// The scale over M/pᵢ, and Shoup's quotient for it.
  Words weights_;
  Words weight_quotients_;
  std::vector<double> reciprocals_;
  Range root_;
};

}  // namespace oremod::detail
