#pragma once

#include <oremod/telescoping/sums/detail/sweep.hpp>

namespace oremod::detail {

/// The sum of a piece over its cell, as a tree of single sums. Variables that nothing ties
/// together are summed side by side.
class Schedule {
 public:
  /// `order` lists the summation variables, from the outside in; by default as they were written.
  Schedule(const Piece& piece, std::size_t index_count, const std::optional<Symbol>& q,
           const std::vector<std::size_t>& order = {}, bool is_backwards = false);

  /// With these forms as the indices. Throws Refine and InfiniteSupport.
  Germ germ(Sweeper& sweeper, Images indices) const;

 private:
  /// One variable with what it is the last of. Node 0 stands for all the indices.
  struct Node {
    std::size_t variable;
    Piece factors;
    std::vector<Form> conditions = {};
    std::vector<std::size_t> children = {};
    /// The outer variables on which its sum depends.
    Mask depends = 0;
  };

  Germ product_at(const Node& node, Sweeper& sweeper, const Images& images) const;
  Germ sum_at(const Node& node, Sweeper& sweeper, Images images) const;

  std::vector<Node> nodes_;
  /// 1, or −1 if the variables run backwards.
  long direction_;
};

}  // namespace oremod::detail
