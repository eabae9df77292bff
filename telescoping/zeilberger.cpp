#include <oremod/telescoping/zeilberger.hpp>

#include <oremod/modules/functions/detail/omega.hpp>
#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/arith/normal_form.hpp>
#include <oremod/telescoping/analyze.hpp>
#include <oremod/telescoping/detail/gosper_system.hpp>
#include <oremod/telescoping/detail/proper.hpp>

namespace oremod {
namespace {

Telescoper trivial(const Term& term, bool certificate) {
  return {Operator::one(shift_ring(term.shift(term.variables()[0]))),
          std::vector<Certificate>(certificate ? 1 : 0)};
}

/// The greatest base that leaves every shift so far a polynomial multiple, in Gosper's form.
Factored gosper_base(const detail::GosperSystem& system, const Term& term, const Shift& k) {
  const Factored base =
      system.base() / (system.next_quotient() / system.base()).poles(k.variable());
  return base / polynomial_normal_form(term.shift_quotient(k.index()) * k(base) / base, k).shell;
}

}  // namespace

Telescoper zeilberger(const Term& term, const ZeilbergerOptions& options) {
  if (term.is_zero()) return trivial(term, options.certificate);
  const detail::Omega omega(term);
  detail::enforce_size(omega);
  // term = Δ(summable·base) + polynomial·factor·base.
  Certificate summable;
  Certificate rest((omega.shell() * omega.shell().poles(omega.k().variable())).expand(),
                   pow(omega.shell().poles(omega.k().variable()), -1));
  if (options.split_summable_part) {
    const detail::Reduced reduced = omega.reduction().reduce({1}, omega.shell(), {}).front();
    summable = reduced.certificate;
    rest = omega.reduction().remainder(reduced);
  }
  const Factored factor = rest.summands().empty() ? Factored() : rest.summands()[0].factor;
  const Term remainder = omega.base() * factor;
  detail::GosperSystem system(remainder,
                              rest.summands().empty() ? 0 : rest.summands()[0].numerator);
  const long first = options.start_at_lower_bound ? abramov_le_bound(term) : 0;
  for (long order = 0;; ++order) {
    system.raise(gosper_base(system, remainder, omega.k()));
    const auto solution = order < first ? std::nullopt : system.solve(options.reuse_systems);
    if (!solution) continue;
    const Operator& op = solution->first;
    Telescoper result{{op, "from Gosper's equation"}, {}};
    if (!options.certificate) return result;
    Certificate certificate = solution->second.times(factor);
    summable = summable.combined();
    for (long j = 0; j <= op.order(); ++j) {
      certificate += summable.shifted(omega.n(), j)
                         .times(omega.base().shift_quotient(omega.n().index(), j))
                         .scaled(op.coefficients()[j]);
    }
    result.certificates.push_back(certificate.times(pow(omega.shell(), -1)));
    return result;
  }
}

Telescoper simplified_zeilberger(const Term& term, bool certificate) {
  if (term.is_zero()) return trivial(term, certificate);
  detail::enforce_size(detail::Omega(term));
  const std::optional<detail::ProperForm> form = detail::proper_form(term);
  if (!form)
    throw Unsupported(
        "the simplified method needs a proper term, with linear denominators and integer slopes; "
        "the factored method takes this one");
  detail::GosperSystem system(term * pow(form->polynomial, -1), form->polynomial.expand());
  for (long order = 0;; ++order) {
    // Each Γ is taken at whichever end of n, …, n + order leaves the others polynomial multiples.
    Factored base;
    for (const detail::Gamma& gamma : form->pure.gammas) {
      if (!gamma.argument.contains(term.variables()[1])) continue;
      const long slope = detail::slope(gamma.argument, term.variables()[0]).get_num().get_si();
      if (slope * gamma.exponent < 0) base *= detail::ladder(gamma, slope * order, term.q());
    }
    system.raise(base);
    if (const auto solution = system.solve(false)) {
      Telescoper result{{solution->first, "from Mohammed and Zeilberger's equation"}, {}};
      if (certificate)
        result.certificates.push_back(solution->second.times(pow(form->polynomial, -1)));
      return result;
    }
  }
}

}  // namespace oremod
