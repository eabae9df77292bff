#include <oremod/modules/functions/term.hpp>

#include <algorithm>
#include <set>

#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>

namespace oremod {

Term Term::parse(std::string_view text, const std::vector<Symbol>& variables) {
  return from(Expression::parse(text), variables);
}

Term Term::from(const Expression& expression, const std::vector<Symbol>& variables) {
  if (std::set(variables.begin(), variables.end()).size() != variables.size())
    throw InputError("the variables must be distinct");
  const Expression plain = detail::without_abbreviations(expression);
  return detail::with_base(plain, variables, [&](const std::optional<Symbol>& q) {
    return detail::read_term(plain, variables, q);
  });
}

Factored Term::shift_quotient(Symbol variable, long steps) const {
  if (std::ranges::find(variables_, variable) == variables_.end())
    throw InputError(variable.name() + " is not a variable of the term");
  const Factored pure =
      detail::collapse(detail::shifted_over_itself(product_, {{variable, steps}}), q_).value();
  return pure * shift(variable)(product_.rational, steps) / product_.rational;
}

std::optional<Factored> Term::ratio_to(const Term& other) const {
  if (is_zero()) return product_.rational;
  return detail::collapse(detail::multiply(product_, detail::power(other.product_, -1)),
                          q_ ? q_ : other.q_);
}

Term Term::operator*(const Factored& factor) const {
  Term result = *this;
  result.product_.rational *= factor;
  return result;
}

}  // namespace oremod
