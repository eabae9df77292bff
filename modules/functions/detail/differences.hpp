#pragma once

// Germs modulo differences in one coordinate. The products of atoms that a shift permutes form a
// block. Blocks are reduced from the top, and each hands what its certificate leaves to those
// below.

#include <oremod/modules/functions/detail/atoms.hpp>
#include <oremod/modules/reduction/detail/block_reduction.hpp>

namespace oremod::detail {

class Differences {
 public:
  /// A basis element of a block's reduction.
  struct Element {
    std::size_t block;
    long index;

    auto operator<=>(const Element& other) const = default;
  };

  /// Each part is multiplied by atoms that do not depend on the coordinate.
  using Remainder = std::map<std::pair<Element, AtomProduct>, RationalFunction>;

  /// f = remainder + Δ(certificate), throughout the region.
  struct Result {
    Remainder remainder;
    std::map<AtomProduct, Certificate> certificate;
    Region region;
  };

  /// No later coordinate may occur.
  Differences(Atoms& atoms, std::size_t coordinate) : atoms_(atoms), coordinate_(coordinate) {}

  Result reduce(const Germ& f);
  /// Prepares the reduction of multiples of one hypergeometric term together, and on all cores.
  void anticipate(const std::vector<Germ>& germs);

  /// Of the largest basis so far.
  std::size_t dimension() const;

  /// Its region is the widest in which it is defined.
  Germ germ_of(const Element& element);

  /// Where all that any shifts make of a germ's atoms stays regular.
  Region regular_region(const Germ& f);

 private:
  struct Block {
    std::vector<AtomProduct> members;
    Matrix connection;
    Matrix inverse = {};
    /// Of each member, the part of its shift in lower blocks.
    std::vector<Germ> lower = {};
    Region region = {};
    std::unique_ptr<BlockReduction> reduction = nullptr;
    std::vector<std::pair<Vector, BlockReduction::Result>> anticipated = {};
  };

  struct Place {
    std::size_t block;
    std::size_t member;
  };

  Place place_of(const AtomProduct& inner);
  void discover(const AtomProduct& inner);
  void fill(Block& block, std::size_t number);
  BlockReduction& reduction_of(Block& block);
  BlockReduction::Result reduce(Block& block, const Vector& f);

  Atoms& atoms_;
  std::size_t coordinate_;
  /// A shift leads only to earlier blocks.
  std::deque<Block> blocks_;
  std::map<AtomProduct, Place> places_;
};

}  // namespace oremod::detail
