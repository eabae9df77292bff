#include <oremod/telescoping/sums/evaluate.hpp>

#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/telescoping/sums/detail/constant_sums.hpp>
#include <oremod/telescoping/sums/detail/prepare.hpp>

namespace oremod {

Constant evaluate(const Expression& expression, const Definitions& definitions,
                  const SumOptions& options) {
  detail::Names names(definitions);
  detail::evaluate_definitions(names, options);
  return detail::constant_value(detail::without_abbreviations(expression), names, options,
                                std::nullopt);
}

Constant evaluate(std::string_view expression) {
  return evaluate(Expression::parse(expression));
}

}  // namespace oremod
