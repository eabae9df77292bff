#include <oremod/telescoping/sums/detail/sequence.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/telescoping/sums/detail/cells.hpp>

namespace oremod::detail {
namespace {

RationalFunction combine(const Operator& op, long count, const Values& values, long n) {
  Vector terms;
  for (long i = 0; i < count; ++i) {
    if (!op.coefficients()[i].is_zero())
      terms.push_back(op.ring().shift()->at(op.coefficients()[i], n) * values(n + i));
  }
  return add_all(std::move(terms));
}

}  // namespace

RationalFunction apply_at(const Operator& op, const Values& values, long n) {
  return combine(op, op.order() + 1, values, n);
}

RationalFunction next_value(const Operator& op, const Values& values, long n) {
  return -combine(op, op.order(), values, n) / op.ring().shift()->at(op.leading_coefficient(), n);
}

bool is_singular(const Operator& op, long n) {
  return op.ring().shift()->at(op.leading_coefficient(), n).is_zero();
}

Sequence::Sequence(const Expression& expression, const Shift& n) : n_(n) {
  for (Summation& summation : read_summations(expression, n.index(), n.q())) {
    const bool nested = summation.ranges.size() > 1;
    if (nested) straighten_ranges(summation);
    SummandValues& sum = sums_.emplace_back(std::move(summation));
    defined_from_ =
        std::max(defined_from_,
                 enforce(index_limit, nested ? require_nested_defined(sum) : require_defined(sum)));
    if (sum.summation().term.is_zero()) continue;
    if (unit_ && *unit_ != sum.unit()) {
      throw Unsupported(
          "the values mix the constants " + unit_->to_string() + " and " + sum.unit().to_string() +
              ", whose relations are not known; write Γ at non-integers with pochhammer",
          sum.summation().place);
    }
    unit_ = sum.unit();
  }
  try {
    for (start_ = defined_from_; start_ > 0; --start_) {
      for (SummandValues& sum : sums_) sum.visit_live(start_ - 1, [](const Point&) {});
    }
  } catch (const Undefined&) {
    return;
  } catch (const InfiniteSupport&) {
    return;
  }
}

RationalFunction Sequence::add_up(long n) {
  Vector totals;
  for (SummandValues& sum : sums_) totals.push_back(sum.total(n));
  return add_all(std::move(totals));
}

RationalFunction Sequence::operator()(long n) {
  if (const auto found = known_.find(n); found != known_.end()) return found->second;
  const auto usable =
      std::find_if(recurrences_.rbegin(), recurrences_.rend(),
                   [&](const Annihilated& each) { return n >= each.from + each.op.order(); });
  if (usable == recurrences_.rend()) return known_[n] = add_up(n);
  const auto& [op, from] = *usable;
  for (long m = from; m + op.order() <= n; ++m) {
    checkpoint();
    if (known_.contains(m + op.order())) continue;
    RationalFunction value =
        is_singular(op, m) ? add_up(m + op.order()) : next_value(op, values(), m);
    known_.emplace(m + op.order(), std::move(value));
  }
  return known_.at(n);
}

Model Sequence::annihilate() {
  std::vector<Summation> singles;
  std::vector<Annihilated> nested;
  for (const SummandValues& sum : sums_) {
    if (sum.summation().ranges.size() == 1) {
      singles.push_back(sum.summation());
    } else if (!sum.summation().term.is_zero()) {
      nested.push_back(annihilate_nested(sum.summation()));
    }
  }
  std::vector<Model> models = single_sum_models(singles, true);
  if (models.empty() && nested.empty()) nested.push_back({Operator::one(shift_ring(n_)), 0});
  std::ranges::transform(nested, std::back_inserter(models), model_of);
  Model model = direct_sum(models);
  Annihilated found{
      models.size() == 1 && !nested.empty() ? nested.front().op : proved_annihilator(model.element),
      std::max(model.from, defined_from_)};
  report("checking the recurrence against the sum");
  if (!apply_at(found.op, values(), found.from).is_zero())
    throw CheckFailed("the recurrence does not fit the values of the sum");
  adopt(std::move(found));
  return model;
}

}  // namespace oremod::detail
