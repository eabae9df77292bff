#include <oremod/telescoping/sums/detail/polytope_sum.hpp>

#include <oremod/modules/summands/detail/product.hpp>
#include <oremod/telescoping/sums/detail/perturbation.hpp>

namespace oremod::detail {

std::vector<Range> moved(std::vector<Range> ranges, std::size_t index, long steps) {
  for (auto& [low, high] : ranges) {
    low->constant += low->slopes[index] * steps;
    high->constant += high->slopes[index] * steps;
  }
  return ranges;
}

Range single_point(const Form& form, bool is_low) {
  return is_low ? Range{form, form.complement() + 1} : Range{form.complement() + 1, form};
}

// Sets each pinned variable to its bound. The bound is a lattice point, while the term is read
// at the perturbed one, so a multiple of ε makes up the difference.
Problem restricted(const Problem& whole, const std::vector<Pin>& pins, Certificate f) {
  Problem result{pure_part(whole.term), whole.ranges, whole.speeds};
  std::size_t index = 1;
  for (const Pin pin : pins) {
    if (pin == Pin::none) {
      ++index;
      continue;
    }
    const Form bound =
        *(pin == Pin::low ? result.ranges[index - 1].low : result.ranges[index - 1].high);
    const long sign = bound.slopes[index];
    std::vector<Symbol> variables = result.term.variables();
    const Symbol k = variables[index];
    RationalFunction form = bound.constant - 1;
    for (std::size_t i = 0; i < variables.size(); ++i)
      form += (variables[i] - RationalFunction(epsilon()) * result.speeds[i]) * bound.slopes[i];
    const RationalFunction value = k - form * sign;
    Certificate next;
    for (const auto& [coefficient, numerator, factor] : f.summands())
      next +=
          Certificate(coefficient * numerator.substitute(k, value), factor.substitute(k, value));
    f = std::move(next);
    const auto erase = [&](auto& list, std::size_t at) {
      list.erase(list.begin() + static_cast<long>(at));
    };
    erase(variables, index);
    erase(result.speeds, index);
    erase(result.ranges, index - 1);
    result.term = substituted(result.term, k, value, std::move(variables));
    for (Range& range : result.ranges) {
      for (Form* other : {&*range.low, &*range.high}) {
        const long times = other->slopes[index] * sign;
        for (std::size_t i = 0; i < bound.slopes.size(); ++i)
          other->slopes[i] -= times * bound.slopes[i];
        other->constant -= times * (bound.constant - 1);
        erase(other->slopes, index);
      }
    }
  }
  f = f.combined();
  result.term = result.term * (f.summands().empty()
                                   ? Factored(0)
                                   : Factored(f.summands()[0].numerator) * f.summands()[0].factor);
  return result;
}

Problem with_one_variable(Problem problem) {
  if (!problem.ranges.empty()) return problem;
  return {Term(problem.term.product(), {problem.term.variables()[0], Symbol("<k>")}, std::nullopt),
          {single_point({{0, 1}, 1}, true)},
          {0, 1}};
}

Summation as_single_sum(const Problem& problem) {
  const Symbol n = problem.term.variables()[0];
  const Symbol k = problem.term.variables()[1];
  Summation result{
      substituted(problem.term, k, k + RationalFunction(epsilon()) * problem.speeds[1], {n, k}),
      {},
      {},
      problem.ranges};
  if (last_reversal(problem.ranges) == for_ever) {
    result.ranges = {{problem.ranges[0].high->complement(), problem.ranges[0].low->complement()}};
    result.term = result.term * Factored(-1);
  }
  return result;
}

}  // namespace oremod::detail
