#include <oremod/telescoping/sums/recurrence.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/sequences/closed_form.hpp>
#include <oremod/sequences/detail/solved.hpp>
#include <oremod/sequences/minimal.hpp>
#include <oremod/telescoping/sums/detail/inhomogeneous.hpp>

namespace oremod {

Sequence Recurrence::sequence() const {
  return {op, valid_from, start, [&](long n) { return initial_values.at(n); }};
}

Vector Recurrence::terms(long count) const {
  return count <= 0 ? Vector() : sequence().terms(count);
}

Recurrence recurrence(const Expression& sum, Symbol n, const Definitions& definitions) {
  const Sum read = read_sum(sum, n, definitions);
  const auto [least, searched_degree, grounds] = minimal(sequence_of(read));
  Recurrence result{least.op(),      least.start(), least.valid_from(), least.initial_values(),
                    searched_degree, grounds};
  if (const std::optional<Expression> form = closed_form(least))
    result.closed_form = form->to_string();
  if (result.closed_form || !detail::Solved::of(least).is_affordable()) return result;

  std::string name = "m";
  while (Symbol(name) == n || sum.contains(Symbol(name))) name += "0";
  result.inhomogeneous = detail::inhomogeneous_form(read, least, Symbol(name));
  return result;
}

Recurrence recurrence(const Expression& sum, Symbol n) {
  return recurrence(sum, n, {});
}

Recurrence recurrence(std::string_view sum, Symbol n) {
  return recurrence(Expression::parse(sum), n);
}

}  // namespace oremod
