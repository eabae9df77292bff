#pragma once

#include <optional>

#include <oremod/sequences/detail/number_system.hpp>
#include <oremod/telescoping/sums/detail/sum_state.hpp>

namespace oremod::detail {

/// One value of single sums of hypergeometric terms in numbers, with no reduction. The term and its
/// partial sum are a system of dimension 2 in the summation variable.
class DirectValue {
 public:
  /// Nothing for any other sum. The index is one from the sum's start on.
  static std::optional<DirectValue> of(const SumState& sum, long n);

  /// The greatest degree of a quotient of neighbouring terms.
  long degree() const { return degree_; }
  Rational value() const;
  /// As NumberSystem::residue().
  std::optional<Integer> residue(const Integer& modulus) const;

 private:
  /// The value of a system at an index, raised to a power.
  struct Factor {
    NumberSystem system;
    long index;
    long exponent;
  };
  using Factors = std::vector<Factor>;

  /// Each adds to `parts_`, and is false if the piece is no such term.
  bool add_piece(const Piece& piece, long n);
  bool add_run(const Product& term, Symbol k, long count);

  /// The value is the total of these products.
  std::vector<Factors> parts_;
  long degree_ = 0;
};

}  // namespace oremod::detail
