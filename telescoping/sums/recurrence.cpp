#include <oremod/telescoping/sums/recurrence.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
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

namespace {

Symbol class_variable_for(const Sum& sum) {
  std::string name = "m";
  while (Symbol(name) == sum.shift().index() ||
         detail::SumState::of(sum).has_parameter(Symbol(name)))
    name += "0";
  return Symbol(name);
}

/// The boundary terms do not depend on the least order, so a spare thread finds them meanwhile.
MinimalSequence minimal_with_boundary(const Sum& sum,
                                      std::optional<InhomogeneousRecurrence>& boundary) {
  const Sequence first = sequence_of(sum);
  const detail::Solved& solved = detail::Solved::of(first);
  if (detail::thread_count() == 1 || solved.is_small() || !solved.is_affordable())
    return minimal(first);
  const detail::Model& model = detail::SumState::of(sum).model();
  const Symbol m = class_variable_for(sum);
  std::optional<MinimalSequence> least;
  detail::parallel_for(2, [&](std::size_t task) {
    if (task == 0) {
      least = minimal(first);
      return;
    }
    try {
      boundary = detail::by_boundary_terms(model, first, first.op().order() - 1, m);
    } catch (const Error&) {
      boundary.reset();  // it is raised again if the form is wanted
    }
  });
  return *least;
}

}  // namespace

Recurrence recurrence(const Sum& sum) {
  std::optional<InhomogeneousRecurrence> boundary;
  auto [least, searched_degree, grounds] = minimal_with_boundary(sum, boundary);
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

  result.inhomogeneous =
      detail::inhomogeneous_form(sum, least, class_variable_for(sum), std::move(boundary));
  return result;
}

Recurrence recurrence(const Expression& sum, Symbol n) {
  return recurrence(read_sum(sum, n));
}

Recurrence recurrence(std::string_view sum, Symbol n) {
  return recurrence(Expression::parse(sum), n);
}

}  // namespace oremod
