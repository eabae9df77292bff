#include <oremod/telescoping/sums/detail/closed_form.hpp>

#include <algorithm>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/factor/solutions.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/sequences/detail/term_text.hpp>

namespace oremod::detail {
namespace {

/// A term of the answer, as text and as values.
struct Written {
  std::string text;
  Vector values;
};

/// The term multiple·h, where h has the quotient and is 1 at `anchor`, with its values from
/// `first` to before `anchor`. The text is read back to get them, so they are what a reader gets.
std::optional<Written> write(const Factored& quotient, const RationalFunction& multiple,
                             const Shift& sigma, long first, long anchor,
                             const RationalFunction& unit) {
  const Factored factored(multiple);
  long index = anchor;
  RationalFunction h = 1;
  for (; sigma.at(multiple, index).is_zero(); ++index) h *= sigma.at(quotient.expand(), index);
  for (ProductText& text : term_texts(quotient * sigma(factored) / factored, sigma)) {
    Sequence shape(Expression::parse(text.to_string()), sigma);
    if (shape.start() > first || shape(index).is_zero()) continue;
    const RationalFunction constant = h * sigma.at(multiple, index) / shape(index);
    text.include(Factored(constant * unit));
    Written result{text.to_string(), {}};
    for (long n = first; n < anchor; ++n) result.values.push_back(constant * shape(n));
    return result;
  }
  return std::nullopt;
}

std::optional<std::string> find_closed_form(const Annihilated& recurrence, const Values& values,
                                            long first, const RationalFunction& unit) {
  const Operator& op = recurrence.op;
  const Shift& sigma = shift_of(op);
  const std::vector<HypergeometricSolutions> classes = hypergeometric_solutions(op);
  Threshold threshold(sigma, std::max(first, recurrence.from));
  threshold.pass_roots(op.leading_coefficient().numerator());
  for (const auto& [quotient, multiples] : classes) {
    threshold.pass_poles(multiples);
    for (const auto& entry : quotient.factors()) threshold.pass_roots(entry.first);
  }
  const long anchor = threshold.value();
  std::vector<Vector> columns;
  for (const auto& [quotient, multiples] : classes) {
    for (const RationalFunction& multiple : multiples) {
      Vector& column = columns.emplace_back();
      RationalFunction h = 1;
      for (long n = anchor; n < anchor + op.order(); h *= sigma.at(quotient.expand(), n++))
        column.push_back(h * sigma.at(multiple, n));
    }
  }
  Vector state;
  for (long n = anchor; n < anchor + op.order(); ++n) state.push_back(values(n));
  const std::optional<Vector> constants =
      solve(Matrix::from_columns(op.order(), std::move(columns)), state);
  if (!constants) return std::nullopt;

  std::vector<std::string> texts;
  Vector missing;
  for (long n = first; n < anchor; ++n) missing.push_back(values(n));
  auto constant = constants->begin();
  for (const auto& [quotient, multiples] : classes) {
    RationalFunction multiple;
    for (const RationalFunction& each : multiples) multiple += *constant++ * each;
    if (multiple.is_zero()) continue;
    std::optional<Written> term = write(quotient, multiple, sigma, first, anchor, unit);
    if (!term) return std::nullopt;
    texts.push_back(std::move(term->text));
    add_multiple(missing, -1, term->values);
  }
  // binomial(0, n − j) is 1 at n = j and else 0.
  for (long j = first; j < anchor; ++j) {
    const std::string offset = (Polynomial(sigma.index()) - j).to_string();
    const std::string spike = sigma.q() ? "qbinomial(0," + offset + "," + sigma.q()->name() + ")"
                                        : "binomial(0," + offset + ")";
    if (!missing[j - first].is_zero())
      texts.push_back(multiple_text(readable(missing[j - first] * unit), spike));
  }
  std::stable_partition(texts.begin(), texts.end(),
                        [](const std::string& text) { return text.front() != '-'; });
  return sum_text(texts);
}

}  // namespace

std::optional<std::string> closed_form(const Annihilated& recurrence, const Values& values,
                                       long first, const RationalFunction& unit) {
  try {
    return find_closed_form(recurrence, values, first, unit);
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
}

}  // namespace oremod::detail
