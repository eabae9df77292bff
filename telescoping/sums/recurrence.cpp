#include <oremod/telescoping/sums/recurrence.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/sequences/closed_form.hpp>
#include <oremod/sequences/detail/solved.hpp>
#include <oremod/sequences/minimal.hpp>
#include <oremod/telescoping/sums/detail/inhomogeneous.hpp>
#include <oremod/telescoping/sums/detail/sum_state.hpp>

namespace oremod {

Sequence Recurrence::sequence() const {
  return {op, valid_from, start, [&](long n) { return initial_values.at(n); }};
}

Vector Recurrence::terms(long count) const {
  return count <= 0 ? Vector() : sequence().terms(count);
}

Recurrence recurrence(const Sum& sum) {
  auto [least, searched_degree, grounds] = minimal(sequence_of(sum));
  if (!searched_degree && !detail::SumState::of(sum).has_independent_constants(least)) {
    searched_degree = -1;
    grounds = "relations among the infinite sums in its values are not known";
  }
  Recurrence result{least.op(),      least.start(), least.valid_from(), least.initial_values(),
                    searched_degree, grounds};
  if (const std::optional<Expression> form = closed_form(least))
    result.closed_form = form->to_string();
  detail::Solved& solved = detail::Solved::of(least);
  if (!solved.is_affordable() || (result.closed_form && solved.shortest_left_side().order() == 0))
    return result;

  std::string name = "m";
  while (Symbol(name) == sum.shift().index() ||
         detail::SumState::of(sum).has_parameter(Symbol(name)))
    name += "0";
  result.inhomogeneous = detail::inhomogeneous_form(sum, least, Symbol(name));
  return result;
}

Recurrence recurrence(const Expression& sum, Symbol n) {
  return recurrence(read_sum(sum, n));
}

Recurrence recurrence(std::string_view sum, Symbol n) {
  return recurrence(Expression::parse(sum), n);
}

}  // namespace oremod
