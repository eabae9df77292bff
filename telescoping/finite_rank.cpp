#include <oremod/telescoping/finite_rank.hpp>

#include <algorithm>
#include <set>

#include <oremod/factor/detail/tree_values.hpp>
#include <oremod/factor/factored_annihilator.hpp>
#include <oremod/modules/functions/detail/formal_classes.hpp>
#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>

namespace oremod {
namespace {

using detail::FormalClasses;
using detail::Germ;

FormalClasses::Parts checked_parts(FormalClasses& classes, const Germ& f) {
  FormalClasses::Parts parts = classes.decompose(f);
  Germ gap = classes.difference(parts.antidifference);
  gap.add(parts.remainder);
  gap.add(f, -1);
  if (!gap.is_zero()) throw CheckFailed("a certificate failed its exact check");
  return parts;
}

}  // namespace

bool has_finite_rank_only(const Expression& summand, const std::vector<Symbol>& variables) {
  const Expression plain = detail::without_abbreviations(summand);
  const auto is_other_call = [](const Expression& node) {
    static const std::set<std::string> known{"binomial",    "factorial", "gamma", "pochhammer",
                                             "qpochhammer", "qbinomial", "sum"};
    return node.kind == Expression::Kind::call && !known.contains(node.text);
  };
  if (detail::find_node(plain, is_other_call) != nullptr) return true;
  const auto has_fractional_slope = [&](const Expression& node) {
    if (node.kind != Expression::Kind::call || node.is_call("sum")) return false;
    const detail::Product product =
        detail::read_product(node, variables, detail::explicit_base(plain));
    return std::ranges::any_of(variables, [&](Symbol x) {
      return std::ranges::any_of(product.gammas, [&](const detail::Gamma& gamma) {
        return detail::slope(gamma.argument, x).get_den() != 1;
      });
    });
  };
  try {
    Term::from(plain, variables);
    return false;
  } catch (const InputError&) {
    return detail::find_node(plain, has_fractional_slope) != nullptr;
  }
}

FiniteRankSummand::FiniteRankSummand(const Expression& summand,
                                     const std::vector<Symbol>& variables,
                                     const Definitions& definitions) {
  if (variables.empty() || variables.size() > 2)
    throw Unsupported(
        "a summand of finite rank takes one summation variable; `recurrence` takes more");
  if (variables.size() == 2 && variables[0] == variables[1])
    throw InputError("the variables must be distinct");
  const detail::Names names(definitions);
  classes_ =
      detail::with_base_of_sum(summand, variables, names, [&](const std::optional<Symbol>& q) {
        return std::make_shared<FormalClasses>(summand, variables, q, names);
      });
}

ModuleElement FiniteRankSummand::summed_class() const {
  if (classes_->atoms().coordinates().size() != 2)
    throw InputError("the summand has no recurrence variable");
  return classes_->element();
}

FactoredOperator FiniteRankSummand::telescoper(bool expand) const {
  const ModuleElement h = summed_class();
  if (expand) return {annihilator(h), "from one cyclic vector in M"};
  FactoredOperator tree = factored_annihilator(h, [&](const auto& indices, const OreModule& block) {
    return classes_->maps(indices, block);
  });
  detail::check_annihilator(tree, h);
  return tree;
}

std::string FiniteRankSummand::certificate(const Operator& telescoper) const {
  if (telescoper.ring() != summed_class().module().ring())
    throw InputError("the operator does not shift the summand's recurrence variable");
  Germ image;
  Germ shifted = classes_->summand();
  for (const RationalFunction& c : telescoper.coefficients()) {
    image.add(shifted, c);
    shifted = classes_->atoms().at(shifted, detail::Atoms::step(0));
  }
  const FormalClasses::Parts parts = checked_parts(*classes_, image);
  if (!parts.remainder.is_zero())
    throw InputError("the operator is not a telescoper of the summand");
  return classes_->over_summand(parts.antidifference);
}

FiniteRankSummand::Antidifference FiniteRankSummand::antidifference() const {
  const FormalClasses::Parts parts = checked_parts(*classes_, classes_->summand());
  return {classes_->over_summand(parts.antidifference), classes_->over_summand(parts.remainder)};
}

}  // namespace oremod
