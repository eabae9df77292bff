#include <oremod/sequences/sequence.hpp>

#include <algorithm>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/sequences/detail/constant_sequences.hpp>
#include <oremod/sequences/detail/realization.hpp>
#include <oremod/sequences/detail/solved.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod {

using detail::Realization;

struct Sequence::State {
  using Values = std::function<RationalFunction(long)>;

  State(const Shift& own_shift, long first) : shift(own_shift), start(first) {}

  /// Takes the operator, and the values that it does not determine.
  void adopt(const Operator& op, long from, const Values& value_at);
  detail::Solved& recurrence();
  RationalFunction by_system(long n);
  RationalFunction by_recurrence(long n);

  Shift shift;
  long start;
  std::optional<Realization> system;

  std::recursive_mutex mutex;
  /// The system at the last index that it has reached.
  std::optional<Realization> running;
  std::optional<detail::Solved> solved;
  long holds_from = 0;
  /// The n ≥ start at which the leading coefficient vanishes.
  std::vector<long> singular;
  std::optional<long> valid_from;
  std::map<long, RationalFunction> values;
};

namespace {

/// A family must satisfy its recurrence for all values of its aliases.
bool holds_at(const Sequence& a, long n) {
  const RationalFunction gap = detail::apply_at(a.op(), a, n);
  return gap.is_zero() || (detail::holds_constant(gap) && detail::vanishes(gap) == Truth::yes);
}

}  // namespace

void Sequence::State::adopt(const Operator& op, long from, const Values& value_at) {
  Operator primitive = system ? op : detail::settled(op);
  // A factor that was divided out may have been all that made the recurrence hold.
  detail::Threshold threshold(shift, std::max(from, start));
  if (const RationalFunction& own = op.coefficients()[primitive.order()];
      own != primitive.leading_coefficient()) {
    const RationalFunction factor = own / primitive.leading_coefficient();
    threshold.pass_roots(factor.numerator());
    threshold.pass_roots(factor.denominator());
  }
  holds_from = threshold.value();
  const auto keep = [&](long n) {
    if (!values.contains(n)) values[n] = detail::settled(RationalFunction(value_at(n)));
  };
  for (long n = start; n < holds_from + primitive.order(); ++n) keep(n);
  singular.clear();
  for (const Integer& root :
       detail::integer_roots(primitive.leading_coefficient().numerator(), shift, start))
    keep(singular.emplace_back(detail::enforce(detail::index_limit, root)) + primitive.order());
  solved.emplace(std::move(primitive));
}

detail::Solved& Sequence::State::recurrence() {
  const std::lock_guard lock(mutex);
  if (!solved)
    adopt(detail::proved_annihilator(system->element), system->from,
          [&](long n) { return by_system(n); });
  return *solved;
}

RationalFunction Sequence::State::by_system(long n) {
  if (!running) running = system;
  for (detail::enforce(detail::summand_limit, n); !values.contains(n);) {
    running->advance_to(running->from + (values.contains(running->from) ? 1 : 0));
    values[running->from] = running->value(running->element.coordinates());
  }
  return values.at(n);
}

RationalFunction Sequence::State::by_recurrence(long n) {
  const Operator& op = solved->op();
  const long order = op.order();
  if (order == 0) return 0;
  long next = detail::enforce(detail::summand_limit, n);
  for (long run = 0; run < order; --next) run = values.contains(next - 1) ? run + 1 : 0;
  for (long m = next; m + order <= n; ++m) {
    checkpoint();
    if (values.contains(m + order)) continue;
    const RationalFunction rest = detail::apply_at(
        op, [&](long i) { return i < m + order ? values.at(i) : RationalFunction(); }, m);
    values[m + order] = detail::settled(-rest / shift.at(op.leading_coefficient(), m));
  }
  return values.at(n);
}

detail::Solved& detail::Solved::of(const Sequence& sequence) {
  return sequence.state_->recurrence();
}

bool Realization::is_kept_by(const Sequence& a) {
  return a.state_->system.has_value();
}

Realization Realization::of(const Sequence& a) {
  return is_kept_by(a) ? *a.state_->system : of_operator(a);
}

Realization Realization::of_operator(const Sequence& a) {
  const long from = regular_from(a);
  return {generic_solution(a.op()), from, values_from(a, from, a.op().order())};
}

// The relations among constants are applied to the operator, so it cannot wait for them.
Sequence Realization::sequence(long start,
                               const std::function<RationalFunction(long)>& values) const {
  Realization own = *this;
  own.advance_to(start);
  Sequence result(std::make_shared<Sequence::State>(shift(), start));
  Vector all = own.data();
  for (long n = start; n < own.from; ++n)
    all.push_back(result.state_->values[n] = settled(values(n)));
  if (constants_in(all).empty()) {
    result.state_->system = std::move(own);
    return result;
  }
  result.state_->running = own;
  result.state_->adopt(proved_annihilator(element), own.from,
                       [&](long n) { return result.state_->by_system(n); });
  return result;
}

Sequence::Sequence(const Operator& op, long holds_from, long start,
                   const std::function<RationalFunction(long)>& values)
    : state_(std::make_shared<State>(detail::shift_of(op), start)) {
  state_->adopt(op, holds_from, values);
}

Sequence::Sequence(const FirstOrderSystem& system) {
  const Realization own{
      OreModule(shift_ring(system.shift), system.matrix.transposed()).element(system.output),
      system.from, system.initial};
  const auto holds_index = [&](const RationalFunction& f) {
    return f.contains(system.shift.variable());
  };
  if (system.from < 0 || system.initial.size() != system.output.size() ||
      std::ranges::any_of(system.initial, holds_index))
    throw InputError(
        "a system starts at an index ≥ 0, with one value for each row, free of the index");
  detail::Threshold regular(system.shift, system.from);
  regular.pass_poles(own.data());
  if (regular.value() > system.from)
    throw InputError("the system has a pole at " + std::to_string(regular.value() - 1));
  *this = own.sequence(system.from, nullptr);
}

Sequence::Sequence(const Operator& op, const Vector& first_values)
    : Sequence(op, 0, 0, [&](long n) {
        if (n >= std::ssize(first_values))
          throw InputError("the value at " + std::to_string(n) + " is missing");
        if (first_values[n].contains(op.ring().shift()->variable()))
          throw InputError("a value may not hold the index");
        return first_values[n];
      }) {
  if (terms(std::ssize(first_values)) != first_values)
    throw InputError("the values do not satisfy the recurrence");
  for (const long n : state_->singular) {
    if (n >= state_->holds_from && !detail::apply_at(this->op(), *this, n).is_zero())
      throw InputError("the values do not satisfy the recurrence");
  }
}

FirstOrderSystem Sequence::system() const {
  Realization own = Realization::of(*this);
  return {shift(), own.from, own.connection().transposed(), std::move(own.state),
          own.element.coordinates()};
}

const Operator& Sequence::op() const {
  return state_->recurrence().op();
}

const Shift& Sequence::shift() const {
  return state_->shift;
}

long Sequence::start() const {
  return state_->start;
}

long Sequence::valid_from() const {
  const std::lock_guard lock(state_->mutex);
  if (state_->valid_from) return *state_->valid_from;
  state_->recurrence();
  long n = state_->holds_from;
  while (n > start() && holds_at(*this, n - 1)) --n;
  return *(state_->valid_from = n);
}

std::map<long, RationalFunction> Sequence::initial_values() const {
  std::map<long, RationalFunction> result;
  for (long n = start(); n < valid_from() + op().order(); ++n) result[n] = (*this)(n);
  for (const long n : state_->singular) result[n + op().order()] = (*this)(n + op().order());
  return result;
}

RationalFunction Sequence::operator()(long n) const {
  if (n < start()) throw InputError("the sequence starts at " + std::to_string(start()));
  const std::lock_guard lock(state_->mutex);
  if (const auto known = state_->values.find(n); known != state_->values.end())
    return known->second;
  return state_->solved ? state_->by_recurrence(n) : state_->by_system(n);
}

Vector Sequence::terms(long count) const {
  Vector result;
  for (long i = 0; i < detail::enforce(detail::summand_limit, count); ++i)
    result.push_back((*this)(start() + i));
  return result;
}

}  // namespace oremod
