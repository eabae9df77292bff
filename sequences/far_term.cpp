#include <oremod/sequences/far_term.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/sequences/detail/number_system.hpp>

namespace oremod {

namespace {

using detail::NumberSystem;
using detail::Realization;

/// A realization of n → a(n + lead).
struct Ahead {
  Realization realization;
  long lead = 0;
};

/// The system where the operator is large. That of the operator gives its last value, so that it
/// divides by no more than the recurrence does.
Ahead cheapest_realization(const Sequence& a) {
  if (Realization::is_kept_by(a) && detail::has_large_annihilator(Realization::of(a).element))
    return {Realization::of(a)};
  Realization own = Realization::of_operator(a);
  if (own.dimension() == 0) return {own};
  const std::size_t last = own.dimension() - 1;
  own.element = own.element.module().basis_element(last);
  return {own, static_cast<long>(last)};
}

/// The steps at first ≤ n < end of a recurrence with constants, on the row of its values.
Matrix exact_steps(const Matrix& step, const Shift& sigma, long first, long end) {
  checkpoint();
  Matrix result = end - first > 1 ? exact_steps(step, sigma, first, (first + end) / 2) *
                                        exact_steps(step, sigma, (first + end) / 2, end)
                                  : step;
  for (std::size_t i = 0; i < step.row_count(); ++i) {
    for (std::size_t j = 0; j < step.row_count(); ++j)
      result(i, j) =
          detail::settled(end - first > 1 ? result(i, j) : sigma.at(result(i, j), first));
  }
  return result;
}

}  // namespace

RationalFunction far_term(const Sequence& a, long n) {
  auto [own, lead] = cheapest_realization(a);
  const long end = detail::enforce(detail::far_limit, n) - lead;
  if (end <= own.from) return a(n);
  if (const auto numbers = NumberSystem::of(own)) return numbers->value(end);
  const auto is_fixed = [](Symbol x) { return detail::is_number(x); };
  if (!std::ranges::all_of(detail::parameters_of(detail::joined(own.connection()), a.shift()),
                           is_fixed))
    return a(n);
  detail::enforce(detail::summand_limit, end - own.from);
  own.state = exact_steps(own.connection(), a.shift(), own.from, end).transposed() * own.state;
  own.from = end;
  return own.value(own.element.coordinates());
}

Integer far_term(const Sequence& a, long n, const Integer& modulus) {
  if (modulus < 2) throw InputError("the modulus must be 2 or more");
  const auto [own, lead] = cheapest_realization(a);
  const std::optional<NumberSystem> numbers = NumberSystem::of(own);
  if (numbers && detail::enforce(detail::far_residue_limit, n) - lead > own.from) {
    if (std::optional<Integer> value = numbers->residue(n - lead, modulus)) return *value;
  }
  const std::optional<Rational> value = numbers ? far_term(a, n).as_rational() : std::nullopt;
  if (!value) throw InputError("only a sequence of rational numbers has values modulo an integer");
  return detail::residue_of(*value, modulus);
}

}  // namespace oremod
