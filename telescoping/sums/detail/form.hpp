#pragma once

#include <optional>
#include <vector>

#include <oremod/modules/summands/term.hpp>

namespace oremod::detail {

/// The value of each variable of a term.
using Point = std::vector<long>;

/// An integer-linear form in the variables of a term. As a condition it says that it is positive.
struct Form {
  std::vector<long> slopes;
  long constant = 0;

  long operator()(const Point& point) const;
  /// Positive exactly where this one is not.
  Form complement() const;
  Form operator+(long offset) const { return {slopes, constant + offset}; }
  /// Whether it depends on a summation variable.
  bool is_moving() const;
  bool operator==(const Form& other) const = default;
  bool operator<(const Form& other) const {
    return slopes != other.slopes ? slopes < other.slopes : constant < other.constant;
  }
};

/// Splits a linear argument into a form and a part that is 1 or no integer. Throws Unsupported if
/// a slope is a fraction.
std::pair<Form, RationalFunction> split_argument(const RationalFunction& argument,
                                                 const std::vector<Symbol>& variables);

/// The argument of a Γ function that has poles at integers.
std::optional<Form> integer_argument(const Gamma& gamma, const std::vector<Symbol>& variables);

/// Where an irreducible polynomial vanishes at integers, for generic parameters.
struct Zeros {
  bool known;
  /// They are the zeros of this form, or there are none.
  std::optional<Form> form = std::nullopt;
};
Zeros zeros_of(const Polynomial& prime, const Term& term);

/// The same, but throws Unsupported if they are not known.
std::optional<Form> pole_form(const Polynomial& prime, const Term& term);

}  // namespace oremod::detail
