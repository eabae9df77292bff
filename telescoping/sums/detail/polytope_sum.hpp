#pragma once

// Perturbed sums over integer-linear ranges, and their faces.

#include <oremod/modules/summands/certificate.hpp>
#include <oremod/telescoping/sums/detail/summation.hpp>

namespace oremod::detail {

/// The sum of term(k + speeds·ε) over some ranges.
struct Problem {
  Term term;
  std::vector<Range> ranges;
  Point speeds;
};

/// Whether a variable is held at one of its bounds.
enum class Pin { none, low, high };

/// The ranges in terms of variable[index] − steps.
std::vector<Range> moved(std::vector<Range> ranges, std::size_t index, long steps);

/// The range in which the form is 1.
Range single_point(const Form& form, bool is_low);

/// The sum over one face of f times the term's Γ functions and powers.
Problem restricted(const Problem& whole, const std::vector<Pin>& pins, Certificate f);

/// A corner counts as a sum of one summand.
Problem with_one_variable(Problem problem);

/// Of a problem in one variable, with ε as a parameter.
Summation as_single_sum(const Problem& problem);

}  // namespace oremod::detail
