#include <oremod/telescoping/sums/detail/summation.hpp>

#include <algorithm>

namespace oremod::detail {

Status Summation::status(const Signs& positive) const {
  Status result = Status::live;
  for (const Call& call : calls) {
    long order = 0;
    for (const auto& [form, exponent] : call.gammas) order -= positive(form) ? 0 : exponent;
    if (call.support && !positive(*call.support)) order = call.inverted ? -1 : 1;
    if (order < 0) return Status::undefined;
    if (order > 0 && !call.guard) result = Status::zero;
  }
  return result;
}

bool Summation::in_range(const Signs& positive) const {
  return std::ranges::all_of(ranges, [&](const Range& range) {
    return (!range.low || positive(*range.low)) && (!range.high || positive(*range.high));
  });
}

std::vector<Form> Summation::forms() const {
  std::vector<Form> result;
  const auto add = [&](const std::optional<Form>& form) {
    if (form && std::ranges::find(result, *form) == result.end()) result.push_back(*form);
  };
  for (const Range& range : ranges) {
    add(range.low);
    add(range.high);
  }
  for (const Call& call : calls) {
    add(call.support);
    for (const auto& gamma : call.gammas) add(gamma.first);
  }
  for (const Gamma& gamma : term.product().gammas) add(integer_argument(gamma, term.variables()));
  return result;
}

}  // namespace oremod::detail
