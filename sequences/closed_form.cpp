#include <oremod/sequences/closed_form.hpp>

#include <algorithm>

#include <oremod/modules/summands/detail/values.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/sequences/detail/solved.hpp>
#include <oremod/sequences/detail/term_text.hpp>
#include <oremod/sequences/detail/values.hpp>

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
                             const Shift& sigma, long first, long anchor) {
  const Factored factored(multiple);
  long index = anchor;
  RationalFunction h = 1;
  for (; sigma.at(multiple, index).is_zero(); ++index) h *= sigma.at(quotient.expand(), index);
  for (ProductText& text : term_texts(quotient * sigma(factored) / factored, sigma)) {
    Values shape(Expression::parse(text.to_string()), {sigma.index()}, Names(), sigma.q());
    Written result;
    try {
      const RationalFunction constant = h * sigma.at(multiple, index) / shape({index});
      for (long n = first; n < anchor; ++n) result.values.push_back(constant * shape({n}));
      text.include(Factored(constant));
    } catch (const InputError&) {  // the text has a pole or a zero that the term does not have
      continue;
    }
    result.text = text.to_string();
    return result;
  }
  return std::nullopt;
}

std::optional<std::string> find_closed_form(const Sequence& values, long first) {
  const Operator& op = values.op();
  const Shift& sigma = values.shift();
  const std::vector<HypergeometricSolutions>& classes = Solved::of(values).solutions();
  Threshold threshold(sigma, std::max(first, regular_from(values)));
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
    std::optional<Written> term = write(quotient, multiple, sigma, first, anchor);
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
      texts.push_back(multiple_text(readable(missing[j - first]), spike));
  }
  std::stable_partition(texts.begin(), texts.end(),
                        [](const std::string& text) { return text.front() != '-'; });
  return sum_text(texts);
}

}  // namespace

std::optional<std::string> terms_form(const Sequence& sequence, long first) {
  try {
    return find_closed_form(sequence, first);
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
}

}  // namespace oremod::detail

namespace oremod {

std::optional<Expression> closed_form(const Sequence& sequence) {
  if (detail::Solved::of(sequence).shortest_left_side().order() > 0) return std::nullopt;
  const auto text = detail::terms_form(sequence, sequence.valid_from());
  return text ? std::optional(Expression::parse(*text)) : std::nullopt;
}

}  // namespace oremod
