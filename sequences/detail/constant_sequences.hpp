#pragma once

// Sequences whose recurrence or values hold constants.

#include <oremod/ore/arith/detail/ball.hpp>
#include <oremod/ore/syntax/expression.hpp>
#include <oremod/sequences/sequence.hpp>

namespace oremod::detail {

/// With the relations among its constants applied, a leading coefficient that is not 0, and no
/// common factor over their field. Throws Unsupported if that cannot be had.
Operator settled(const Operator& op);

/// The coefficients, and then the values that they do not determine.
Vector defining_data(const Sequence& a);
bool has_constants(const Sequence& a);
/// The values at so many indices from `first` on.
Vector values_from(const Sequence& a, long first, long count);

/// The family in which aliases take the place of the constants. It is `a` at their values.
Sequence generic_family(const Sequence& a);
/// A family at the values of its aliases.
Sequence at_constants(const Sequence& family);

/// The same for a closed form. Throws Undefined where a constant in it has no value.
Expression with_constants_back(Expression form, const Shift& sigma);

/// Steps through a sequence of numbers in balls.
class BallSteps {
 public:
  BallSteps(const Sequence& a, long bits);

  long index() const { return index_; }
  /// The values from the index on, as many as the order, and at least one.
  const std::vector<Ball>& state() const { return state_; }
  /// Of the values before the index.
  const Ball& total() const { return total_; }
  /// By binary splitting, since a box grows with every product that it goes through.
  void advance_to(long index);

 private:
  /// By rows, acting on the state and then the total, over one denominator.
  struct Steps {
    std::vector<Ball> entries;
    Ball denominator;
  };
  Steps steps(long first, long end) const;
  std::vector<Ball> product(const std::vector<Ball>& matrix,
                            const std::vector<Ball>& columns) const;

  Sequence a_;
  long bits_;
  long regular_;
  long index_;
  std::vector<std::vector<Ball>> coefficients_;
  std::vector<Ball> state_;
  Ball total_;
};

}  // namespace oremod::detail
