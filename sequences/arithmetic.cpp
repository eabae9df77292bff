// New sequences from old ones, by the constructions of their modules.

#include <algorithm>
#include <functional>

#include <oremod/modules/ore_module.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/detail/connection.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/sequences/detail/realization.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/sequences/sequence.hpp>
#include <range/v3/view/enumerate.hpp>

namespace oremod {

namespace {

using detail::Realization;

Sequence added(const Sequence& a, const Sequence& b, long sign) {
  const long start = std::max(a.start(), b.start());
  const auto values = [&](long n) { return a(n) + b(n) * sign; };
  if (!Realization::is_kept_by(a) && !Realization::is_kept_by(b) && a.op() == b.op())
    return {a.op(), std::max(a.valid_from(), b.valid_from()), start, values};
  return direct_sum(Realization::of(a), Realization::of(b), sign).sequence(start, values);
}

/// m → a(period·m + residue), for any residue.
Sequence along_line(const Sequence& a, long period, long residue, const Shift& m) {
  const auto first_at = [&](long n) { return std::max(0L, (n - residue + period - 1) / period); };
  Realization own = Realization::of(a);
  const long from = first_at(own.from);
  own.advance_to(period * from + residue);
  const RationalFunction index = RationalFunction(m.index()) * period + residue;
  return Realization{substitute(own.element, {{a.shift().index(), index}}, {shift_ring(m)}), from,
                     own.state}
      .sequence(first_at(a.start()), [&](long i) { return a(period * i + residue); });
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

Sequence Sequence::shifted(long steps) const {
  if (Realization::is_kept_by(*this)) return along_line(*this, 1, steps, shift());
  Vector coefficients;
  for (const RationalFunction& c : op().coefficients()) coefficients.push_back(shift()(c, steps));
  return {Operator(op().ring(), std::move(coefficients)), valid_from() - steps,
          std::max(0L, start() - steps), [&](long n) { return (*this)(n + steps); }};
}

Sequence Sequence::section(long period, long residue, std::optional<Symbol> m) const {
  if (period < 1 || residue < 0) throw InputError("a section needs a period ≥ 1 and a residue ≥ 0");
  const Shift inner(m.value_or(shift().index()), shift().q());
  if (period == 1 && residue == 0 && inner == shift()) return *this;
  return along_line(*this, detail::enforce(detail::period_limit, period), residue, inner);
}

Sequence operator+(const Sequence& a, const Sequence& b) {
  return added(a, b, 1);
}

Sequence operator-(const Sequence& a, const Sequence& b) {
  return added(a, b, -1);
}

Sequence operator*(const Sequence& a, const Sequence& b) {
  return tensor_product(Realization::of(a), Realization::of(b))
      .sequence(std::max(a.start(), b.start()), [&](long n) { return a(n) * b(n); });
}

Sequence operator*(const Operator& op, const Sequence& a) {
  detail::Threshold start(a.shift(), a.start());
  start.pass_poles(op.coefficients());
  Realization image = Realization::of(a);
  image.advance_to(start.value());
  image.element = op(image.element);
  return image.sequence(start.value(), [&](long n) { return detail::apply_at(op, a, n); });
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
        spread(part.op(), period, r), (detail::regular_from(part) + 1) * period, start,
        [&](long n) { return n % period == r ? part(n / period) : RationalFunction(); });
    total = total ? *total + own : own;
  }
  return *total;
}

bool operator==(const Sequence& a, const Sequence& b) {
  if (a.start() != b.start() || a.shift() != b.shift()) return false;
  const Sequence gap = a - b;
  if (Realization::is_kept_by(gap)) return detail::zero_from(gap) == gap.start();
  return std::ranges::all_of(gap.initial_values(), [](const auto& entry) {
    return detail::is_zero(entry.second, "the difference");
  });
}

}  // namespace oremod
