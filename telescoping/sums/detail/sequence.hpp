#pragma once

#include <oremod/telescoping/sums/detail/nested_sum.hpp>

namespace oremod::detail {

/// The value of a sequence at an index.
using Values = std::function<RationalFunction(long)>;

/// op(values) at an index.
RationalFunction apply_at(const Operator& op, const Values& values, long n);

/// values(n + order), from the values before it. The operator may not be singular at n.
RationalFunction next_value(const Operator& op, const Values& values, long n);

bool is_singular(const Operator& op, long n);

/// A linear combination of sums, with its exact values and a recurrence that is proved to hold.
class Sequence {
 public:
  /// Throws what recurrence() throws.
  Sequence(const Expression& expression, const Shift& n);

  const Shift& shift() const { return n_; }
  /// The first index from which all values are defined.
  long start() const { return start_; }
  /// The constant that values leave out; nothing if every summand is 0.
  const std::optional<RationalFunction>& unit() const { return unit_; }

  /// Adds up the summands, or follows the recurrence where that is proved. Throws Undefined or
  /// InfiniteSupport, but only before start().
  RationalFunction operator()(long n);
  Values values() {
    return [this](long n) { return (*this)(n); };
  }

  /// Finds a first recurrence, and returns the model that it annihilates.
  Model annihilate();
  const Annihilated& recurrence() const { return recurrences_.back(); }
  /// Goes on with another proved recurrence.
  void adopt(Annihilated recurrence) { recurrences_.push_back(std::move(recurrence)); }

 private:
  RationalFunction add_up(long n);

  Shift n_;
  std::vector<SummandValues> sums_;
  std::optional<RationalFunction> unit_;
  long start_ = 0;
  long defined_from_ = 0;
  /// Later ones have lower orders, but may hold only from later indices.
  std::deque<Annihilated> recurrences_;
  std::map<long, RationalFunction> known_;
};

}  // namespace oremod::detail
