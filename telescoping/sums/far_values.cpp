#include <oremod/telescoping/sums/far_values.hpp>

#include <oremod/sequences/detail/expander.hpp>
#include <oremod/sequences/far_term.hpp>
#include <oremod/sequences/minimal.hpp>
#include <oremod/telescoping/sums/detail/direct_value.hpp>

namespace oremod {

namespace {

using detail::DirectValue;
using detail::Realization;

/// Terms of a low degree have a short recurrence, which wins past the index `near`.
std::optional<DirectValue> cheap_direct_value(const Sum& sum, long n, long near) {
  constexpr long low_degree = 6;
  if (n < sum.start()) return std::nullopt;
  std::optional<DirectValue> direct = DirectValue::of(detail::SumState::of(sum), n);
  return direct && (n <= near || direct->degree() > low_degree) ? direct : std::nullopt;
}

/// With its least recurrence, unless that is large.
Sequence stepped_sequence(const Sum& sum) {
  const Sequence a = sequence_of(sum);
  return Realization::is_kept_by(a) && detail::has_large_annihilator(Realization::of(a).element)
             ? a
             : minimal(a).sequence;
}

}  // namespace

RationalFunction far_term(const Sum& sum, long n) {
  const auto direct = cheap_direct_value(sum, detail::enforce(detail::far_limit, n), 2'000);
  return direct ? direct->value() : far_term(stepped_sequence(sum), n);
}

Integer far_term(const Sum& sum, long n, const Integer& modulus) {
  if (modulus < 2) throw InputError("the modulus must be 2 or more");
  const auto direct =
      cheap_direct_value(sum, detail::enforce(detail::far_residue_limit, n), 50'000);
  if (!direct) return far_term(stepped_sequence(sum), n, modulus);
  const std::optional<Integer> value = direct->residue(modulus);
  return value ? *value : detail::residue_of(far_term(sum, n).as_rational().value(), modulus);
}

AsymptoticExpansion asymptotic_expansion(const Sum& sum, long depth) {
  const Sequence a = sequence_of(sum);
  return detail::expansion_of(
      Realization::is_kept_by(a) ? a : minimal(a).sequence, depth,
      [&](long n) {
        const auto direct = DirectValue::of(detail::SumState::of(sum), n);
        return direct ? direct->value() : far_term(a, n).as_rational().value();
      },
      DirectValue::of(detail::SumState::of(sum), a.start()).has_value());
}

}  // namespace oremod
