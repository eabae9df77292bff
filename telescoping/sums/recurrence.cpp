#include <oremod/telescoping/sums/recurrence.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/telescoping/sums/detail/closed_form.hpp>
#include <oremod/telescoping/sums/detail/determined.hpp>
#include <oremod/telescoping/sums/detail/minimise.hpp>

namespace oremod {

Vector Recurrence::terms(long count) const {
  Vector values;
  const detail::Values known = [&](long n) { return values.at(n - start); };
  for (long n = start; n < start + detail::enforce(detail::summand_limit, count); ++n) {
    checkpoint();
    const auto given = initial_values.find(n);
    values.push_back(given != initial_values.end() ? given->second
                                                   : detail::next_value(op, known, n - op.order()));
  }
  return values;
}

Recurrence recurrence(const Expression& sum, Symbol n) {
  detail::Sequence sequence(sum, Shift(n, detail::base_of_sums(sum, n)));
  const detail::Model model = sequence.annihilate();
  const detail::Minimality minimality = detail::minimise(sequence);
  const detail::Annihilated& found = sequence.recurrence();
  const RationalFunction unit = sequence.unit().value_or(1);

  Recurrence result{found.op, sequence.start(),
                    detail::first_valid_index(found, sequence.values(), sequence.start())};
  for (const long index : detail::undetermined_indices(found.op, result.start, result.valid_from))
    result.initial_values[index] = sequence(index) * unit;
  result.searched_degree = minimality.searched_degree;
  result.grounds = minimality.grounds;
  const Operator left =
      minimality.may_have_first_order_factors ? detail::shortest_left_side(found.op) : found.op;
  if (left.order() == 0)
    result.closed_form = detail::closed_form(found, sequence.values(), result.valid_from, unit);
  if (result.closed_form || !detail::is_small_enough_to_search(found.op)) return result;
  std::string name = "m";
  while (Symbol(name) == n || sum.contains(Symbol(name))) name += "0";
  result.inhomogeneous = detail::inhomogeneous_form(sequence, model, left, Symbol(name));
  return result;
}

Recurrence recurrence(std::string_view sum, Symbol n) {
  return recurrence(Expression::parse(sum), n);
}

}  // namespace oremod
