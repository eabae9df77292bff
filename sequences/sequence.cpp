#include <oremod/sequences/sequence.hpp>

#include <algorithm>

#include <range/v3/view/enumerate.hpp>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/detail/connection.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/sequences/detail/constant_sequences.hpp>
#include <oremod/sequences/detail/solved.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod {

struct Sequence::State {
  State(Operator op, long from, long first)
      : solved(std::move(op)), holds_from(from), start(first) {}

  detail::Solved solved;
  long holds_from;
  long start;
  /// The n ≥ start at which the leading coefficient vanishes.
  std::vector<long> singular;
  std::recursive_mutex mutex;
  std::optional<long> valid_from;
  std::map<long, RationalFunction> values;
};

namespace {

/// A family must satisfy its recurrence for all values of its aliases.
bool holds_at(const Sequence& a, long n) {
  const RationalFunction gap = detail::apply_at(a.op(), a, n);
  return gap.is_zero() || (detail::holds_constant(gap) && detail::vanishes(gap) == Truth::yes);
}

/// A sequence as an element of a module, whose identities hold for the values from an index on.
struct Generic {
  ModuleElement element;
  long from;
};

Generic generic(const Sequence& a) {
  return {generic_solution(a.op()), detail::regular_from(a)};
}

template <class Combine, class Join>
Sequence combined(const Sequence& a, const Sequence& b, Combine combine, Join join) {
  const Generic left = generic(a);
  const Generic right = generic(b);
  return {detail::proved_annihilator(join(left.element, right.element)),
          std::max(left.from, right.from), std::max(a.start(), b.start()),
          [&](long n) { return combine(a(n), b(n)); }};
}

template <class Combine>
Sequence added(const Sequence& a, const Sequence& b, Combine combine) {
  if (a.op() == b.op())
    return {a.op(), std::max(a.valid_from(), b.valid_from()), std::max(a.start(), b.start()),
            [&](long n) { return combine(a(n), b(n)); }};
  return combined(a, b, combine, [](const ModuleElement& x, const ModuleElement& y) {
    return direct_sum({x, y});
  });
}

/// An operator for m → a(m), as one for n = period·m + residue. In the q-case its coefficients are
/// polynomials in a root of qⁿ, and a left multiple without that root is taken.
Operator spread(const Operator& op, long period, long residue) {
  const Shift& sigma = *op.ring().shift();
  const RationalFunction x = sigma.variable();
  if (sigma.q()) {
    const Symbol root("<root>");
    const Polynomial modulus = (pow(RationalFunction(root), period) - x).numerator();
    const Matrix companion = detail::companion_matrix(op);
    const std::size_t size = op.order() * period;
    Matrix connection(size, size);
    for (std::size_t j = 0; j < size; ++j) {
      for (long i = 0; i < op.order(); ++i) {
        const RationalFunction f =
            (companion(i, j / period) * sigma(pow(x, static_cast<long>(j) % period)))
                .substitute(sigma.variable(), root);
        const Vector parts = detail::coefficients_in(
            detail::remainder(
                f.numerator() * detail::inverse_modulo(f.denominator(), modulus, root), modulus,
                root),
            root);
        for (const auto& [e, part] : ranges::views::enumerate(parts))
          connection(i * period + e, j) = part;
      }
    }
    // Here x stands for the period-th power of the root, so one step multiplies it by q^period.
    Matrix steps(size * period, size * period);
    for (std::size_t j = 0; j < size * period; ++j) {
      for (std::size_t i = 0; j < size && i < size; ++i)
        steps((period - 1) * size + i, j) = sigma(connection(i, j), 1 - period - residue);
      if (j >= size) steps(j - size, j) = 1;
    }
    return size == 0 ? op
                     : detail::proved_annihilator(OreModule(op.ring(), steps).basis_element(0));
  }
  Vector coefficients(op.order() * period + 1);
  for (const auto& [i, c] : ranges::views::enumerate(op.coefficients()))
    coefficients[i * period] = c.substitute(sigma.variable(), (x - residue) / period);
  return {op.ring(), std::move(coefficients)};
}

}  // namespace

detail::Solved& detail::Solved::of(const Sequence& sequence) {
  return sequence.state_->solved;
}

Sequence::Sequence(const Operator& op, long holds_from, long start,
                   const std::function<RationalFunction(long)>& values) {
  const Shift& sigma = detail::shift_of(op);
  Operator primitive = detail::settled(op);
  // A factor that was divided out may have been all that made the recurrence hold.
  detail::Threshold threshold(sigma, std::max(holds_from, start));
  if (const RationalFunction& own = op.coefficients()[primitive.order()];
      own != primitive.leading_coefficient()) {
    const RationalFunction factor = own / primitive.leading_coefficient();
    threshold.pass_roots(factor.numerator());
    threshold.pass_roots(factor.denominator());
  }
  state_ = std::make_shared<State>(std::move(primitive), threshold.value(), start);
  for (long n = start; n < threshold.value() + this->op().order(); ++n)
    state_->values[n] = detail::settled(values(n));
  for (const Integer& root :
       detail::integer_roots(this->op().leading_coefficient().numerator(), sigma, start)) {
    const long n = state_->singular.emplace_back(detail::enforce(detail::index_limit, root)) +
                   this->op().order();
    if (!state_->values.contains(n)) state_->values[n] = detail::settled(values(n));
  }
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

const Operator& Sequence::op() const {
  return state_->solved.op();
}

long Sequence::start() const {
  return state_->start;
}

long Sequence::valid_from() const {
  const std::lock_guard lock(state_->mutex);
  if (state_->valid_from) return *state_->valid_from;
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
  std::map<long, RationalFunction>& values = state_->values;
  if (const auto known = values.find(n); known != values.end()) return known->second;
  const long order = op().order();
  if (order == 0) return 0;
  long next = detail::enforce(detail::summand_limit, n);
  const auto is_known = [&](long m) { return values.contains(m); };
  for (long run = 0; run < order; --next) run = is_known(next - 1) ? run + 1 : 0;
  for (long m = next; m + order <= n; ++m) {
    checkpoint();
    if (is_known(m + order)) continue;
    const RationalFunction rest = detail::apply_at(
        op(), [&](long i) { return i < m + order ? values.at(i) : RationalFunction(); }, m);
    values[m + order] = detail::settled(-rest / shift().at(op().leading_coefficient(), m));
  }
  return values.at(n);
}

Vector Sequence::terms(long count) const {
  Vector result;
  for (long i = 0; i < detail::enforce(detail::summand_limit, count); ++i)
    result.push_back((*this)(start() + i));
  return result;
}

Sequence Sequence::shifted(long steps) const {
  Vector coefficients;
  for (const RationalFunction& c : op().coefficients()) coefficients.push_back(shift()(c, steps));
  return {Operator(op().ring(), std::move(coefficients)), valid_from() - steps,
          std::max(0L, start() - steps), [&](long n) { return (*this)(n + steps); }};
}

Sequence Sequence::section(long period, long residue, std::optional<Symbol> m) const {
  if (period < 1 || residue < 0) throw InputError("a section needs a period ≥ 1 and a residue ≥ 0");
  const Shift inner(m.value_or(shift().index()), shift().q());
  if (period == 1 && residue == 0 && inner == shift()) return *this;
  const auto [element, from] = generic(*this);
  const RationalFunction index =
      RationalFunction(inner.index()) * detail::enforce(detail::period_limit, period) + residue;
  const auto first_at = [&](long n) { return std::max(0L, (n - residue + period - 1) / period); };
  return {detail::proved_annihilator(
              substitute(element, {{shift().index(), index}}, {shift_ring(inner)})),
          first_at(from), first_at(start()), [&](long i) { return (*this)(period * i + residue); }};
}

Sequence operator+(const Sequence& a, const Sequence& b) {
  return added(a, b, std::plus<>());
}

Sequence operator-(const Sequence& a, const Sequence& b) {
  return added(a, b, std::minus<>());
}

Sequence operator*(const Sequence& a, const Sequence& b) {
  return combined(a, b, std::multiplies<>(), [](const ModuleElement& x, const ModuleElement& y) {
    return tensor_product(x, y);
  });
}

Sequence operator*(const Operator& op, const Sequence& a) {
  const auto [element, from] = generic(a);
  detail::Threshold start(a.shift(), a.start());
  start.pass_poles(op.coefficients());
  return {detail::proved_annihilator(op(element)), from, start.value(),
          [&](long n) { return detail::apply_at(op, a, n); }};
}

Sequence interlace(const std::vector<Sequence>& parts) {
  if (parts.empty()) throw InputError("there is nothing to interlace");
  const long period = detail::enforce(detail::period_limit, parts.size());
  long start = 0;
  for (long r = 0; r < period; ++r)
    start = std::max(start, (parts[r].start() - 1) * period + r + 1);
  std::optional<Sequence> total;
  for (long r = 0; r < period; ++r) {
    const Sequence& part = parts[r];
    const Sequence own(
        spread(part.op(), period, r), (generic(part).from + 1) * period, start,
        [&](long n) { return n % period == r ? part(n / period) : RationalFunction(); });
    total = total ? *total + own : own;
  }
  return *total;
}

bool operator==(const Sequence& a, const Sequence& b) {
  if (a.start() != b.start() || a.shift() != b.shift()) return false;
  return std::ranges::all_of((a - b).initial_values(), [](const auto& entry) {
    return detail::is_zero(entry.second, "the difference");
  });
}

}  // namespace oremod
