#include <oremod/sequences/detail/solved.hpp>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/detail/indicial.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

/// A search that has passed a limit is not run again.
template <class T, class Search>
const T& once(std::mutex& mutex, std::optional<T>& known, std::exception_ptr& failure,
              Search search) {
  const std::lock_guard lock(mutex);
  if (known) return *known;
  if (failure) std::rethrow_exception(failure);
  try {
    return *(known = search());
  } catch (const LimitExceeded&) {
    failure = std::current_exception();
    throw;
  }
}

}  // namespace

bool Solved::is_affordable() const {
  std::size_t terms = 0;
  for (const RationalFunction& c : op_.coefficients()) terms += c.numerator().term_count();
  const std::size_t symbols = parameters_of(op_.coefficients(), shift_of(op_)).size() + 1;
  return op_.order() <= 2 ||
         within(search_limit, terms * std::min<std::size_t>(symbols * symbols, 4));
}

bool Solved::is_small() const {
  constexpr long most_order = 12;
  constexpr long most_degree = 30;
  return op_.order() <= most_order && degree_of(op_) <= most_degree && is_affordable();
}

long Solved::past_singularities() {
  const std::lock_guard lock(mutex_);
  if (past_singularities_) return *past_singularities_;
  Threshold threshold(shift_of(op_));
  threshold.pass_roots(without_trailing_shifts(op_).coefficients().front().numerator());
  threshold.pass_roots(op_.leading_coefficient().numerator());
  return *(past_singularities_ = threshold.value());
}

void Solved::rule_out_first_orders() {
  const std::lock_guard lock(mutex_);
  if (!solutions_) solutions_.emplace();
  if (!integrals_) integrals_.emplace();
}

const std::vector<HypergeometricSolutions>& Solved::solutions() {
  return once(mutex_, solutions_, failure_, [&] { return hypergeometric_solutions(op_); });
}

const std::vector<FirstIntegrals>& Solved::integrals() {
  return once(mutex_, integrals_, failure_, [&] { return first_integrals(op_); });
}

Operator Solved::shortest_left_side() {
  if (op_.order() <= 1) return Operator::one(op_.ring());
  if (!is_affordable()) return op_;
  Operator left = op_;
  try {
    for (const FirstIntegrals& found : integrals()) {
      for (const Operator& integral : found.operators)
        left = left.order() == op_.order() ? integral : gcrd(left, integral);
    }
  } catch (const LimitExceeded&) {
    return op_;
  }
  return primitive_part(left);
}

}  // namespace oremod::detail
