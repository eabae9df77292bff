#pragma once

#include <optional>
#include <vector>

#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {

/// Recovers a primitive integer vector from its images, each known up to a factor, modulo primes.
/// It needs few more primes than the largest entry, if the entries grow from the end of the vector.
/// A wrong answer is improbable, not impossible: the caller checks it.
class ProjectiveLift {
 public:
  struct Image {
    Word prime;
    Words residues;
    /// It makes the last nonzero residue 1.
    Word scale;
    /// Random combinations of ever longer tails of the scaled residues.
    Words probes;
    std::size_t pivot;
  };

  /// Any thread may call it.
  static Image prepare(Word prime, Words residues);

  /// Throws Unlucky if the length differs from that of the others.
  void add(Image image);
  std::size_t prime_count() const { return images_.size(); }
  /// The vector, once the primes suffice. Ranks, if there are any, lift a share of its entries.
  std::optional<std::vector<Integer>> result(Ranks* ranks = nullptr);

 private:
  std::optional<std::vector<Integer>> lift_all(Ranks* ranks);

  std::vector<Image> images_;
  Integer modulus_ = 1;
  std::vector<Integer> probes_;
  /// The probes before this one are integers once multiplied by `denominator_`.
  std::size_t settled_ = 0;
  Integer denominator_ = 1;
};

std::string serve_lift(std::string_view request);

}  // namespace oremod::detail
