#include <oremod/telescoping/sums/prove.hpp>

#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/sequences/minimal.hpp>
#include <oremod/telescoping/sums/detail/coefficients.hpp>
#include <oremod/telescoping/sums/detail/sum_state.hpp>

namespace oremod {
namespace {

using detail::SumState;

/// Among the indices from `first` to before `end` at which both sides are defined.
template <class Left, class Right>
std::optional<Counterexample> first_difference(Left left, Right right, long first, long end) {
  for (long n = first; n < end; ++n) {
    try {
      Counterexample sides{n, left(n), right(n)};
      if (sides.left == sides.right) continue;
      if (const RationalFunction gap = sides.left - sides.right;
          detail::holds_infinite_sum(gap) ||
          (std::ranges::count_if(gap.symbols(), detail::is_constant_symbol) > 1 &&
           gap.numerator().term_count() > 1))
        throw Unsupported("the sides hold constants whose relations are not known");
      detail::require_known_constants({sides.left, sides.right});
      return sides;
    } catch (const detail::Undefined&) {
      continue;
    } catch (const detail::InfiniteSupport&) {
      continue;
    }
  }
  return std::nullopt;
}

}  // namespace

Proof prove(const Expression& identity, Symbol n, const Definitions& definitions,
            const SumOptions& options) {
  if (identity.kind != Expression::Kind::equation)
    throw InputError("expected an equation, LEFT = RIGHT", identity.place);
  detail::Names names(definitions);
  const Expression plain = detail::without_coefficients(identity, {n}, names);
  const auto sides = detail::with_base_of_sum(plain, {n}, names, [&](const auto& q) {
    return std::array{
        std::make_shared<SumState>(plain.operands[0], std::vector{n}, q, names, options),
        std::make_shared<SumState>(plain.operands[1], std::vector{n}, q, names, options)};
  });
  const Sum left_sum = SumState::wrap(sides[0]);
  const Sum right_sum = SumState::wrap(sides[1]);
  const long start = std::max(left_sum.start(), right_sum.start());
  if (auto witness = first_difference(left_sum, right_sum, 0, start + 3))
    return {std::move(witness)};

  const Sequence left = minimal(sequence_of(left_sum)).sequence;
  const Sequence right = minimal(sequence_of(right_sum)).sequence;
  const Sequence difference = left - right;
  const std::map<long, RationalFunction> open = difference.initial_values();
  if (auto witness =
          first_difference(left, right, start, open.empty() ? 0 : open.rbegin()->first + 1))
    return {std::move(witness)};
  const Sequence common(left.op(), left.valid_from(), start, left);
  return {std::nullopt, start, common.op(), common.valid_from(), common.initial_values()};
}

Proof prove(const Expression& identity, Symbol n) {
  return prove(identity, n, {});
}

Proof prove(std::string_view identity, Symbol n) {
  return prove(Expression::parse(identity), n);
}

}  // namespace oremod
