#pragma once

#include <functional>

#include <oremod/telescoping/sums/detail/form.hpp>

namespace oremod::detail {

/// One function as it was written, which is 0 or undefined according to the signs of some forms.
struct Call {
  /// The Γ functions that have poles at integers, with their exponents.
  std::vector<std::pair<Form, long>> gammas;
  /// For a binomial, which is 0 unless this form is positive.
  std::optional<Form> support;
  bool inverted = false;
  /// It was inverted twice, so it counts only where it is undefined.
  bool guard = false;
};

/// The conditions on one summation variable; an infinite bound has none.
struct Range {
  std::optional<Form> low;
  std::optional<Form> high;
};

enum class Status { live, zero, undefined };

/// Says which forms are positive, at a point or throughout some region.
using Signs = std::function<bool(const Form&)>;

/// A nested sum of one product. Where the product is live, its value is that of the term with each
/// Γ at a pole replaced by its residue, so the term's quotients hold between neighbours that agree
/// in their signs.
struct Summation {
  /// It is 0 if the product matters only for where it is undefined.
  Term term;
  std::vector<Call> calls = {};
  /// Irreducible, as written, whether or not they cancel.
  std::vector<Polynomial> denominators = {};
  /// Of each summation variable, innermost first.
  std::vector<Range> ranges = {};
  Span place = {};

  /// Of the calls alone.
  Status status(const Signs& positive) const;
  bool in_range(const Signs& positive) const;
  /// Those of the bounds, of the calls, and of the term's Γ functions.
  std::vector<Form> forms() const;
};

/// Multiplies out a linear combination of sums and terms. A term counts as a sum of one summand.
std::vector<Summation> read_summations(const Expression& expression, Symbol n,
                                       const std::optional<Symbol>& q);

/// The q with which read_summations() takes all of the expressions.
std::optional<Symbol> base_of_sums(const Expression& expression, Symbol n);

}  // namespace oremod::detail
