#include <oremod/telescoping/sums/prove.hpp>

#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/sequences/minimal.hpp>

#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/sequences/detail/constant_sequences.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/telescoping/sums/detail/prepare.hpp>
#include <oremod/telescoping/sums/detail/sum_state.hpp>

namespace oremod {
namespace {

using detail::SumState;

/// With related constants, sequence_of() has done what is cheap.
Sequence shortened(const Sequence& a) {
  return detail::are_generic(detail::defining_data(a)) ? minimal(a).sequence : a;
}

/// From here on, both recurrences run in both directions.
long past_singularities(const Sequence& a, const Sequence& b) {
  return std::max(detail::regular_from(a) + a.op().order(),
                  detail::regular_from(b) + b.op().order());
}

// Sequences that agree in the end agree from that index on, so most need no common recurrence.
std::optional<long> agree_from(const Sequence& a, const Sequence& b) {
  const long first = past_singularities(a, b);
  for (long n = first; n <= first + std::max(a.op().order(), b.op().order()); ++n) {
    if (detail::vanishes(a(n) - b(n)) != Truth::yes) return std::nullopt;
  }
  return detail::zero_from(a - b);
}

/// Compares the sides at one index after another, wherever both are defined.
class DifferenceSearch {
 public:
  template <class Side>
  std::optional<Counterexample> first_before(const Side& left, const Side& right, long end) {
    for (; next_ < end; ++next_) {
      std::optional<Counterexample> sides;
      try {
        sides = {next_, left(next_), right(next_)};
      } catch (const detail::Undefined&) {
        continue;
      } catch (const detail::InfiniteSupport&) {
        continue;
      }
      const Truth are_equal = detail::vanishes(sides->left - sides->right);
      if (are_equal == Truth::no) return sides;
      if (are_equal == Truth::unknown && !undecided_) undecided_ = sides;
    }
    return std::nullopt;
  }

  bool has_gap() const { return undecided_.has_value(); }

  void require_decided(Symbol n) const {
    if (undecided_)
      throw detail::undecided_equality(undecided_->left, undecided_->right,
                                       n.name() + " = " + std::to_string(undecided_->n));
  }

 private:
  long next_ = 0;
  std::optional<Counterexample> undecided_;
};

Verdict verdict_on(const Expression& identity, Symbol n, const Definitions& definitions,
                   const SumOptions& options, bool wants_range) {
  if (identity.kind != Expression::Kind::equation)
    throw InputError("expected an equation, LEFT = RIGHT", identity.place);
  detail::Names names(definitions);
  const Expression plain = detail::prepared(identity, {n}, names, options);
  const auto sides = detail::with_base_of_sum(plain, {n}, names, [&](const auto& q) {
    return std::array{
        std::make_shared<SumState>(plain.operands[0], std::vector{n}, q, names, options),
        std::make_shared<SumState>(plain.operands[1], std::vector{n}, q, names, options)};
  });
  const Sum left_sum = SumState::wrap(sides[0]);
  const Sum right_sum = SumState::wrap(sides[1]);
  const long start = std::max(left_sum.start(), right_sum.start());
  DifferenceSearch search;
  std::optional<Counterexample> witness = search.first_before(left_sum, right_sum, start + 3);
  if (witness) {
    Verdict verdict{{std::move(witness)}, !search.has_gap()};
    try {
      if (wants_range)
        verdict.holds_from = agree_from(sequence_of(left_sum), sequence_of(right_sum));
    } catch (const Unsupported&) {  // the disproof stands without it
    }
    return verdict;
  }
  Sequence left = sequence_of(left_sum);
  Sequence right = sequence_of(right_sum);
  if (left.op() != right.op())
    witness = search.first_before(left, right, past_singularities(left, right) + 1);
  if (!witness) {
    search.require_decided(n);
    left = shortened(left);
    right = shortened(right);
    const std::map<long, RationalFunction> open = (left - right).initial_values();
    witness = search.first_before(left, right, open.empty() ? 0 : open.rbegin()->first + 1);
  }
  if (witness) return {{std::move(witness)}, !search.has_gap(), agree_from(left, right)};
  search.require_decided(n);
  const Sequence common(left.op(), left.valid_from(), start, left);
  return {{std::nullopt, start, common.op(), common.valid_from(), common.initial_values()}};
}

}  // namespace

Verdict decide(const Expression& identity, Symbol n, const Definitions& definitions,
               const SumOptions& options) {
  return verdict_on(identity, n, definitions, options, true);
}

Proof prove(const Expression& identity, Symbol n, const Definitions& definitions,
            const SumOptions& options) {
  return verdict_on(identity, n, definitions, options, false).proof;
}

Proof prove(const Expression& identity, Symbol n) {
  return prove(identity, n, {});
}

Proof prove(std::string_view identity, Symbol n) {
  return prove(Expression::parse(identity), n);
}

}  // namespace oremod
