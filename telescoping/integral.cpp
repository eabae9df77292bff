#include <oremod/telescoping/integral.hpp>

#include <oremod/factor/detail/tree_values.hpp>
#include <oremod/factor/factored_annihilator.hpp>
#include <oremod/modules/functions/term.hpp>
#include <oremod/telescoping/detail/hermite.hpp>

namespace oremod {

Integrand::Integrand(const Expression& term, Symbol n, Symbol x) : x_(x) {
  const std::vector<detail::Hyperexponential> terms = detail::read_hyperexponential(term, n, x);
  if (terms.size() > 1)
    throw Unsupported("this is a sum of terms that are no rational multiples of one another",
                      term.place);
  const detail::Hyperexponential own =
      terms.empty() ? detail::Hyperexponential{.rational = 0} : terms[0];
  RationalFunction quotient = 1;
  for (const Expression& factor : own.scalars) {
    if (!factor.contains(n)) continue;
    const Term scalar = Term::from(factor, {n});
    if (scalar.q()) throw Unsupported("an integrand may not be a q-term", factor.place);
    if (scalar.is_zero()) throw InputError("this factor is 0", factor.place);
    quotient *= scalar.shift_quotient(n).expand();
  }
  reduction_ = std::make_shared<detail::Hermite>(own, quotient, n, x);
}

ModuleElement Integrand::integrated_class() const {
  return reduction_->element();
}

FactoredOperator Integrand::telescoper(bool expand) const {
  const ModuleElement& h = reduction_->element();
  if (expand) return {annihilator(h), "from one cyclic vector in M"};
  FactoredOperator tree = factored_annihilator(h, [&](const auto& indices, const OreModule& block) {
    const std::size_t size = reduction_->polynomial_dimension();
    const bool is_n = indices.size() == size && indices.back() + 1 == size;
    return is_n ? reduction_->symmetries(block) : std::vector<ModuleMap>();
  });
  detail::check_annihilator(tree, h);
  return tree;
}

RationalFunction Integrand::certificate(const Operator& telescoper) const {
  const Ring& ring = reduction_->element().module().ring();
  if (telescoper.ring() != ring)
    throw InputError("the operator does not shift the integrand's recurrence variable");
  const RationalFunction& own = reduction_->term().rational;
  const RationalFunction image = telescoper.apply(
      own, [&](const RationalFunction& f) { return ring.sigma(f) * reduction_->quotient(); });
  RationalFunction g;
  if (!detail::is_zero(reduction_->reduce(image, &g)))
    throw InputError("the operator is not a telescoper of the integrand");
  if (g.derivative(x_) + g * reduction_->derivative() != image)
    throw CheckFailed("a certificate failed its exact check");
  return own.is_zero() ? own : g / own;
}

}  // namespace oremod
