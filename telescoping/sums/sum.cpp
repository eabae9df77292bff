#include <oremod/telescoping/sums/sum.hpp>

#include <oremod/ore/detail/relation.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/telescoping/sums/detail/coefficients.hpp>
#include <oremod/telescoping/sums/detail/sum_state.hpp>

namespace oremod {

using detail::SumState;

const Shift& Sum::shift() const {
  return state_->shift();
}

long Sum::start() const {
  return state_->start();
}

RationalFunction Sum::operator()(long n) const {
  if (n < 0) throw InputError("a sum has values only from 0 on");
  return state_->value({n});
}

std::vector<Sum::Enclosure> Sum::enclosures(const Sequence& values) const {
  std::vector<Enclosure> result;
  for (const auto& [symbol, sum] : state_->sweeper().infinite_sums()) {
    const auto holds = [&, &x = symbol](const auto& entry) { return entry.second.contains(x); };
    if (const auto bounds =
            std::ranges::any_of(values.initial_values(), holds) ? sum.enclosure() : std::nullopt)
      result.push_back({symbol.name(), bounds->first, bounds->second});
  }
  return result;
}

Sum read_sum(const Expression& expression, Symbol n, const Definitions& definitions,
             const SumOptions& options) {
  detail::Names names(definitions);
  const Expression plain = detail::without_coefficients(expression, {n}, names);
  return SumState::wrap(detail::with_base_of_sum(plain, {n}, names, [&](const auto& q) {
    return std::make_shared<SumState>(plain, std::vector{n}, q, names, options);
  }));
}

Sequence sequence_of(const Sum& sum) {
  const detail::Model& model = SumState::of(sum).model();
  const Operator op = detail::proved_annihilator(model.element);
  report("checking the recurrence against the sum");
  if (!detail::apply_at(op, sum, model.from).is_zero())
    throw CheckFailed("the recurrence does not fit the values of the sum");
  Vector values;
  for (long n = sum.start(); n <= model.from + op.order(); ++n) values.push_back(sum(n));
  detail::require_known_constants(values);
  return {op, model.from, sum.start(), sum};
}

SumAnalysis analyze(const Sum& sum) {
  SumState& state = SumState::of(sum);
  const detail::Model model =
      detail::model_of(state.sweeper(), state.pieces().live, sum.shift(), detail::ZeroSums::always);
  return {model.zero_dimension, model.dimension, model.period,
          detail::cyclic_order(sum.shift(), model.element.module().connection(),
                               model.element.coordinates())};
}

}  // namespace oremod
