#pragma once

#include <vector>

#include <oremod/ore/arith/shift.hpp>

namespace oremod::detail {

/// The indices at which a nonzero polynomial vanishes, for generic parameters, ascending. With
/// constants whose relations are not known, also those at which it might.
std::vector<Integer> integer_roots(const Polynomial& p, const Shift& sigma,
                                   std::optional<long> least = std::nullopt);

/// An index that only rises, so that from it on nothing it has been shown vanishes.
class Threshold {
 public:
  explicit Threshold(const Shift& sigma, long least = 0) : sigma_(sigma), value_(least) {}

  long value() const { return value_; }
  /// Throws LimitExceeded past the limit on indices.
  void raise_to(const Integer& index);
  void pass_roots(const Polynomial& p);
  void pass_poles(const std::vector<RationalFunction>& functions);

 private:
  Shift sigma_;
  long value_;
  std::vector<Polynomial> seen_;
};

}  // namespace oremod::detail
