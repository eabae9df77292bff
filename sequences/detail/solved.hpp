#pragma once

#include <mutex>

#include <oremod/factor/detail/adjoint.hpp>
#include <oremod/factor/solutions.hpp>
#include <oremod/sequences/sequence.hpp>

namespace oremod::detail {

/// What is known of the factors of order 1 of a sequence's operator. Each search runs once.
class Solved {
 public:
  explicit Solved(Operator op) : op_(std::move(op)) {}

  static Solved& of(const Sequence& sequence);

  const Operator& op() const { return op_; }

  /// Whether exact searches for its factors, which are extras, are worth their time.
  bool is_affordable() const;

  /// Whether a person would read it, so that dearer searches for a shorter form are in place.
  bool is_small() const;
  /// The first index past the roots of its first and last coefficients.
  long past_singularities();

  /// Records a proof that it has no proper factor of order 1.
  void rule_out_first_orders();

  /// Both throw LimitExceeded.
  const std::vector<HypergeometricSolutions>& solutions();
  const std::vector<FirstIntegrals>& integrals();

  /// The least right factor that leaves only first-order factors, side by side, on its left. So it
  /// takes every solution to a linear combination of hypergeometric terms.
  Operator shortest_left_side();

 private:
  Operator op_;
  std::mutex mutex_;
  std::optional<std::vector<HypergeometricSolutions>> solutions_;
  std::optional<std::vector<FirstIntegrals>> integrals_;
  std::exception_ptr failure_;
  std::optional<long> past_singularities_;
};

}  // namespace oremod::detail
