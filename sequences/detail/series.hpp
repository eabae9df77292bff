#pragma once

// The sum of all values of a sequence of numbers, with a proof that it converges, or does not.

#include <memory>

#include <oremod/ore/arith/detail/ball.hpp>
#include <oremod/sequences/sequence.hpp>

namespace oremod::detail {

class Tail;

class Series {
 public:
  /// Of a minimal sequence. Throws Divergent, or Unsupported where convergence is not decided.
  explicit Series(const Sequence& terms);

  /// If the terms telescope.
  std::optional<RationalFunction> exact() const;
  /// With a radius of about 2^−bits times the first terms or a later partial sum.
  Ball ball(long bits) const;

 private:
  Sequence terms_;
  /// Null if the terms end.
  std::shared_ptr<const Tail> tail_;
};

}  // namespace oremod::detail
