#pragma once

#include <oremod/modules/reduction/detail/block_reduction.hpp>

namespace oremod::detail {

/// Normal forms modulo Δ in a module with one operator. The diagonal blocks of the connection are
/// reduced from the top, and each hands what its certificate leaves to those below.
class ModuleReduction {
 public:
  /// Here a coordinate's index is a key, which names a block and an element of its basis.
  using Result = BlockReduction::Result;

  explicit ModuleReduction(OreModule module);

  std::vector<Result> reduce(std::vector<Vector> batch, bool with_certificates);
  Vector difference(const Vector& g) const;
  /// A basis of the g with Δ(g) = 0, once something has been reduced.
  const std::vector<Vector>& constants() const { return constants_; }

  /// The basis element that a key names, in the whole module.
  BlockReduction::Element element(long key) const;
  /// The indices in the module of a key's block.
  const std::vector<std::size_t>& block_of(long key) const {
    return blocks_[key / keys_of_a_block].members;
  }
  std::size_t polynomial_count(long key) const {
    return blocks_[key / keys_of_a_block].reduction->polynomial_count();
  }
  Factorer& factorer() { return factorer_; }

 private:
  static constexpr long keys_of_a_block = 1L << 32;

  struct Block {
    std::vector<std::size_t> members;
    /// Blocks with equal connections share one.
    std::shared_ptr<BlockReduction> reduction;
    Matrix connection;
    /// The block's columns of the connection without its own rows; no columns if that is 0.
    Matrix lower = {};
  };

  Vector placed(const Block& block, const Vector& entries) const;
  void find_relations();
  void add_relation(const Vector& g);

  OreModule module_;
  Factorer factorer_;
  std::vector<Block> blocks_;
  /// Differences that the reductions of the blocks leave, as combinations of
  /// Δ(antidifferences_[i]).
  SparseEchelon relations_;
  std::vector<Vector> antidifferences_;
  std::vector<Vector> constants_;
  bool has_relations_ = false;
};

Vector expanded(const std::vector<Certificate>& certificate);

}  // namespace oremod::detail
