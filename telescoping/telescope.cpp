#include <oremod/telescoping/telescope.hpp>

#include <algorithm>

#include <oremod/factor/detail/tree_values.hpp>
#include <oremod/factor/right_factor.hpp>
#include <oremod/factor/symmetry.hpp>
#include <oremod/modules/functions/detail/horner_certificate.hpp>
#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/telescoping/detail/repeated_quotient.hpp>
#include <oremod/telescoping/zeilberger.hpp>

namespace oremod {

FactoredOperator factored_telescoper(const TelescopingModule& module,
                                     const ModuleElement& element) {
  const PolynomialSubmodule& polynomials = module.polynomial_submodule();
  FactoredOperator right = right_factor(module, element);
  const ModuleElement rest = without_poles(module, right, element);
  if (rest.is_zero()) return right;
  return lclm(annihilators(eigenspaces(polynomials, automorphisms(polynomials)), rest)) * right;
}

FactoredOperator factored_telescoper(const Quotient& quotient, const ModuleElement& element) {
  return detail::factored_class(quotient, element, true);
}

namespace {

Telescoper by_repeated_quotients(const Term& term, const TelescopeOptions& options) {
  const ModuleElement h = detail::element_of(term);
  const detail::RepeatedQuotient sum(h, {term.variables().begin() + 1, term.variables().end()});
  Telescoper result{
      sum.telescoper(options.expand || options.method == Method::reduction, options.keep_factors),
      {}};
  if (!options.certificate) return result;
  for (const std::vector<Certificate>& g : sum.certificates(result.op.value()))
    result.certificates.push_back(term.is_zero() ? Certificate()
                                                 : g[0].times(pow(term.product().rational, -1)));
  return result;
}

/// The eigenspace of N that holds a nonzero element, if one does. Then the tree is one leaf.
std::optional<Eigenspace> eigenspace_holding(const TelescopingModule& module,
                                             const ModuleElement& element) {
  const PolynomialSubmodule& polynomials = module.polynomial_submodule();
  if (element.is_zero() || !polynomials.contains(element)) return std::nullopt;
  const ModuleElement inside = polynomials.restrict(element);
  for (const Eigenspace& part : eigenspaces(polynomials, automorphisms(polynomials))) {
    if (part.contains(inside)) return part;
  }
  return std::nullopt;
}

Telescoper by_reduction(const Term& term, const TelescopeOptions& options) {
  const TelescopingModule module(term);
  const ModuleElement h = module.class_of(term);
  const bool factored = options.method == Method::factored;
  const std::optional<Eigenspace> home = factored && (options.expand || options.certificate)
                                             ? eigenspace_holding(module, h)
                                             : std::nullopt;
  Telescoper result{home ? annihilators({*home}, h).front()
                    : factored && !options.expand
                        ? detail::factored_class(module.quotient(), h, options.keep_factors)
                        : FactoredOperator(annihilator(h), "from one cyclic vector in M"),
                    {}};
  if (home) detail::check_annihilator(result.op, h);
  if (options.certificate && result.op.kind() == FactoredOperator::Kind::leaf) {
    result.certificates.push_back(detail::certificate_within(
        module, home ? Submodule(*home) : Submodule::whole(module), result.op.leaf(), term));
  } else if (options.certificate) {
    // One cyclic vector is the cheapest way to the expansion of a tree.
    const Operator expanded = annihilator(h);
    result.certificates.push_back(
        module.certificate(expanded, term)
            .scaled(result.op.leading_coefficient() / expanded.leading_coefficient()));
  }
  return result;
}

}  // namespace

Telescoper telescope(const Term& term, const TelescopeOptions& options) {
  if (term.variables().size() < 2)
    throw InputError("a telescoper needs a recurrence variable and a summation variable");
  if (term.variables().size() > 2) {
    if (options.method == Method::factored || options.method == Method::reduction)
      return by_repeated_quotients(term, options);
    throw Unsupported(
        "this method takes one summation variable; the factored method takes several");
  }
  if (options.method == Method::zeilberger)
    return zeilberger(term, {.certificate = options.certificate});
  if (options.method == Method::simplified) return simplified_zeilberger(term, options.certificate);
  return by_reduction(term, options);
}

}  // namespace oremod
