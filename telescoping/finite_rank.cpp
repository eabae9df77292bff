#include <oremod/telescoping/finite_rank.hpp>

#include <set>

#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/telescoping/detail/formal_sum.hpp>

namespace oremod {

bool has_finite_rank_only(const Expression& summand, const std::vector<Symbol>& variables) {
  const Expression plain = detail::without_abbreviations(summand);
  const auto is_other_call = [](const Expression& node) {
    static const std::set<std::string> known{"binomial",    "factorial", "gamma", "pochhammer",
                                             "qpochhammer", "qbinomial", "sum"};
    return node.kind == Expression::Kind::call && !known.contains(node.text);
  };
  if (detail::find_node(plain, is_other_call) != nullptr) return true;
  const auto is_read = [](const auto& read) {
    try {
      read();
      return true;
    } catch (const InputError&) {
      return false;
    }
  };
  const auto as_pieces = [&](const std::optional<Symbol>& q) {
    return detail::read_formal_pieces(plain, variables, q, detail::Names());
  };
  return !is_read([&] { Term::from(plain, variables); }) &&
         is_read([&] { detail::with_base(plain, variables, as_pieces); });
}

FiniteRankSummand::FiniteRankSummand(const Expression& summand,
                                     const std::vector<Symbol>& variables,
                                     const Definitions& definitions) {
  if (variables.empty() || variables.size() > 2)
    throw Unsupported("this takes one summation variable; Quotient takes more, one at a time");
  std::vector<Ring> rings;
  rings.reserve(variables.size());
  for (const Symbol x : variables) rings.push_back(shift_ring(Shift(x)));
  sum_ = std::make_shared<detail::FormalSum>(summand, rings, detail::Names(definitions));
}

ModuleElement FiniteRankSummand::summed_class() const {
  return sum_->quotient().element();
}

FactoredOperator FiniteRankSummand::telescoper(bool expand) const {
  return sum_->quotient().telescoper(expand);
}

std::string FiniteRankSummand::certificate(const Operator& telescoper) const {
  if (telescoper.ring() != summed_class().module().ring())
    throw InputError("the operator does not shift the summand's recurrence variable");
  return sum_->function().ratio_text(
      detail::expanded(sum_->quotient().certificates(telescoper).front()));
}

FiniteRankSummand::Antidifference FiniteRankSummand::antidifference() const {
  const ModuleElement& given = sum_->function().element();
  const Ring& k = given.module().rings().back();
  const ModuleElement f = given.along(k);
  const Quotient quotient(f, *k.variable());
  const ModuleElement remainder = quotient.representative(quotient(f));
  return {sum_->function().ratio_text(quotient.certificate(f - remainder).coordinates()),
          sum_->function().ratio_text(remainder.coordinates())};
}

}  // namespace oremod
