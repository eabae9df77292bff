#include <oremod/telescoping/sums/prove.hpp>

#include <oremod/ore/syntax/detail/evaluate.hpp>

#include <oremod/telescoping/sums/detail/determined.hpp>
#include <oremod/telescoping/sums/detail/minimise.hpp>

namespace oremod {
namespace {

/// Among the indices from `first` to before `end` at which both sides are defined.
std::optional<Counterexample> first_difference(detail::Sequence& left, detail::Sequence& right,
                                               long first, long end, const RationalFunction& unit) {
  for (long n = first; n < end; ++n) {
    try {
      if (left(n) != right(n)) return Counterexample{n, left(n) * unit, right(n) * unit};
    } catch (const detail::Undefined&) {
      continue;
    } catch (const detail::InfiniteSupport&) {
      continue;
    }
  }
  return std::nullopt;
}

}  // namespace

Proof prove(const Expression& identity, Symbol n) {
  if (identity.kind != Expression::Kind::equation)
    throw InputError("expected an equation, LEFT = RIGHT", identity.place);
  const Shift sigma(n, detail::base_of_sums(identity, n));
  detail::Sequence left(identity.operands[0], sigma);
  detail::Sequence right(identity.operands[1], sigma);
  const RationalFunction unit = left.unit().value_or(right.unit().value_or(1));
  if (right.unit().value_or(unit) != unit) {
    throw Unsupported("the sides have the constant factors " + unit.to_string() + " and " +
                      right.unit()->to_string() +
                      ", whose relations are not known; write Γ at non-integers with pochhammer");
  }
  const long start = std::max(left.start(), right.start());
  const long glance = start + 3;
  if (auto witness = first_difference(left, right, 0, glance, unit)) return {std::move(witness)};

  long from = start;
  for (detail::Sequence* side : {&left, &right}) {
    side->annihilate();
    detail::minimise(*side);
    from = std::max(from, side->recurrence().from);
  }
  // Both are regular from there on, so their left multiple holds there too.
  const Operator& own = left.recurrence().op;
  const Operator& other = right.recurrence().op;
  const detail::Annihilated common{
      own == other ? own
                   : detail::proved_annihilator(
                         direct_sum({generic_solution(own), generic_solution(other)})),
      from};
  const long valid_from = std::max(detail::first_valid_index(common, left.values(), start),
                                   detail::first_valid_index(common, right.values(), start));
  const std::vector<long> indices = detail::undetermined_indices(common.op, start, valid_from);
  if (auto witness =
          first_difference(left, right, glance, indices.empty() ? 0 : indices.back() + 1, unit))
    return {std::move(witness)};
  Proof proof{std::nullopt, start, common.op, valid_from};
  for (const long index : indices) proof.values[index] = left(index) * unit;
  return proof;
}

Proof prove(std::string_view identity, Symbol n) {
  return prove(Expression::parse(identity), n);
}

}  // namespace oremod
