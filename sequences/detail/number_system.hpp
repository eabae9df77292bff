#pragma once

#include <optional>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/sequences/detail/realization.hpp>

namespace oremod::detail {

inline constexpr Limit far_limit{"the index of a term", 10'000'000};
inline constexpr Limit far_residue_limit{"the index of a term modulo an integer", 2'000'000'000};

/// A realization without parameters or constants, in integers. Its far values need no others.
class NumberSystem {
 public:
  static std::optional<NumberSystem> of(const Realization& a);

  /// These take an index from the realization's on.
  Rational value(long n) const;
  /// Nothing if the modulus passes a word, or if a denominator on the way has no inverse.
  std::optional<Integer> residue(long n, const Integer& modulus) const;

 private:
  using Integers = std::vector<Integer>;

  /// A matrix by rows over one denominator. A state is such a matrix with one column.
  struct Block {
    Integers entries;
    Integer denominator = 1;

    void cancel();
  };
  struct Entry {
    std::size_t row;
    std::size_t column;
    std::size_t polynomial;
  };

  explicit NumberSystem(const Realization& a);
  /// The steps at first ≤ n < end.
  Block steps(long first, long end) const;
  Block leaf(long first, long end) const;
  Block product(const Block& a, const Block& b) const;
  ClearedVector output_at(long n) const;

  Shift shift_;
  long from_;
  Vector output_;
  Block state_;
  /// The distinct numerators of the step, from the constant up. The first is their denominator.
  std::vector<Integers> polynomials_;
  std::vector<Entry> entries_;
};

/// Throws InputError if its denominator has no inverse.
Integer residue_of(const Rational& value, const Integer& modulus);

}  // namespace oremod::detail
