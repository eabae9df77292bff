#include <oremod/telescoping/integral.hpp>

#include <oremod/modules/functions/detail/branches.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/telescoping/detail/formal_sum.hpp>

namespace oremod {

Integrand::Integrand(const Expression& term, Symbol n, Symbol x) {
  const std::vector<Ring> rings{shift_ring(Shift(n)), differential_ring(x)};
  detail::variables_of(rings, true);
  detail::as_integrand(n, x, [&] {
    sum_ = std::make_shared<detail::FormalSum>(
        detail::with_branches_at_zero(detail::without_abbreviations(term), x), rings,
        detail::Names());
    if (sum_->function().element().module().dimension() > 1)
      throw Unsupported("this is a sum of terms that are no rational multiples of one another",
                        term.place);
    sum_->quotient();
  });
}

ModuleElement Integrand::integrated_class() const {
  return sum_->quotient().element();
}

FactoredOperator Integrand::telescoper(bool expand) const {
  return sum_->quotient().telescoper(expand);
}

RationalFunction Integrand::certificate(const Operator& telescoper) const {
  if (telescoper.ring() != integrated_class().module().ring())
    throw InputError("the operator does not shift the integrand's recurrence variable");
  const Vector g = detail::expanded(sum_->quotient().certificates(telescoper).front());
  return g.empty() ? 0 : g[0] / sum_->function().element().coordinates()[0];
}

}  // namespace oremod
