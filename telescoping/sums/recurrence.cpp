#include <oremod/telescoping/sums/recurrence.hpp>

#include <oremod/factor/factored_annihilator.hpp>
#include <oremod/modules/composition.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/sequences/closed_form.hpp>
#include <oremod/sequences/detail/constant_sequences.hpp>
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

/// That of the generic family, where it says all there is to say about the constants.
std::optional<InhomogeneousRecurrence> inhomogeneous_with_constants(const Sequence& least) {
  if (!detail::are_generic(detail::defining_data(least))) return std::nullopt;
  std::optional<InhomogeneousRecurrence> form =
      detail::by_first_integrals(detail::generic_family(least));
  if (!form) return form;
  form->op = Operator(form->op.ring(), detail::simplified(form->op.coefficients()));
  try {
    for (std::string& side : form->right_sides)
      side = detail::with_constants_back(Expression::parse(side), least.shift()).to_string();
  } catch (const detail::Undefined&) {
    return std::nullopt;
  }
  return form;
}

/// The least run of diagonal blocks in which a basis element leads to another. That one is last.
std::vector<std::size_t> least_linked_run(const OreModule& module) {
  const std::vector<std::vector<std::size_t>> blocks = diagonal_blocks(module);
  std::vector<std::size_t> best;
  for (auto top = blocks.begin(); top != blocks.end(); ++top) {
    std::vector<std::size_t> run = *top;
    const auto is_linked = [&](std::size_t i) {
      return i != top->back() && !module.connection()(i, top->back()).is_zero();
    };
    for (auto below = top; below != blocks.begin() && std::ranges::none_of(run, is_linked);) {
      --below;
      run.insert(run.begin(), below->begin(), below->end());
    }
    if (std::ranges::any_of(run, is_linked) && (best.empty() || run.size() < best.size()))
      best = std::move(run);
  }
  return best;
}

/// A large operator is only searched for a combination of terms. The module of one is a direct sum
/// of modules of rank one, and so is each subquotient, whose operator is far smaller.
bool may_have_closed_form(const Sequence& least) {
  const detail::Solved& solved = detail::Solved::of(least);
  if (solved.is_small() || !solved.is_affordable() || !detail::Realization::is_kept_by(least))
    return true;
  const OreModule module = detail::Realization::of(least).element.module();
  const std::vector<std::size_t> run = least_linked_run(module);
  const long order = least.op().order();
  if (run.empty() || std::ssize(run) >= order || static_cast<long>(module.dimension()) != order)
    return true;
  const Operator op = annihilator(subquotient(module.basis_element(run.back()), run));
  try {
    long count = 0;
    for (const HypergeometricSolutions& each : hypergeometric_solutions(op))
      count += std::ssize(each.multiples);
    return count == op.order();
  } catch (const LimitExceeded&) {
    return false;
  }
}

}  // namespace

Recurrence recurrence(const Sum& sum) {
  auto [least, searched_degree, grounds] = minimal(sequence_of(sum));

  Recurrence result{least.op(),      least.start(), least.valid_from(), least.initial_values(),
                    searched_degree, grounds};
  if (const auto form = may_have_closed_form(least) ? closed_form(least) : std::nullopt)
    result.closed_form = form->to_string();
  detail::Solved& solved = detail::Solved::of(least);
  if (detail::has_constants(least)) {
    if (solved.is_small() && !result.closed_form)
      result.inhomogeneous = inhomogeneous_with_constants(least);
    return result;
  }
  if (!solved.is_affordable() || (result.closed_form && solved.shortest_left_side().order() == 0))
    return result;

  result.inhomogeneous = detail::inhomogeneous_form(sum, least, class_variable_for(sum));
  return result;
}

// Zero sums that the module still holds would make its tree too long.
FactoredOperator factored_recurrence(const Sum& sum, const Recurrence& found) {
  if (found.op.order() <= 1) return found.op;
  const Sequence least = minimal(sequence_of(sum)).sequence;
  const ModuleElement element = detail::Realization::is_kept_by(least)
                                    ? detail::Realization::of(least).element
                                    : detail::SumState::of(sum).model().element;
  if (detail::order_of(element) != found.op.order()) return found.op;
  const FactoredOperator tree = factored_annihilator(element);
  return tree.expand() == found.op ? tree : found.op;
}

Recurrence recurrence(const Expression& sum, Symbol n) {
  return recurrence(read_sum(sum, n));
}

Recurrence recurrence(std::string_view sum, Symbol n) {
  return recurrence(Expression::parse(sum), n);
}

}  // namespace oremod
