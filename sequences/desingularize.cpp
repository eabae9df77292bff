// Chen, Kauers and Singer, "Desingularization of Ore operators" (2016): the LCLM with a generic
// operator of order m has lost every singularity that m more orders can remove, and its new ones
// cancel against the old by Bézout's identity.
#include <oremod/sequences/desingularize.hpp>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod {
namespace {

/// A pole that the leading coefficient opens can close only where the first one vanishes.
long farthest_removal(const Operator& a, const Shift& sigma) {
  const Factored first(detail::without_trailing_shifts(a).coefficients().front());
  const Factored last(a.leading_coefficient());
  long most = 0;
  for (const auto& opens : last.factors()) {
    for (const auto& closes : first.factors()) {
      if (const auto steps =
              sigma.moves(opens.first) ? sigma.distance(opens.first, closes.first) : std::nullopt;
          steps && *steps > most)
        most = detail::enforce(detail::polynomial_part_limit, *steps);
    }
  }
  return most;
}

Operator removed_at(const Operator& a, long extra, const Shift& sigma) {
  Vector constants;
  for (long i = 0; i <= extra; ++i) constants.emplace_back(1'009 + i * i * i * 7'919 % 10'007);
  const Operator generic = primitive_lclm({a, Operator(a.ring(), constants)});
  const Operator raised = Operator(a.ring(), detail::unit_vector(generic.order() - a.order() + 1,
                                                                 generic.order() - a.order())) *
                          a;
  const Polynomial& old_leading = raised.leading_coefficient().numerator();
  const Polynomial common = gcd(old_leading, generic.leading_coefficient().numerator());
  const Polynomial removed = old_leading / common;
  if (!removed.contains(sigma.variable())) return a;
  const RationalFunction added = generic.leading_coefficient() / common;
  const RationalFunction u = detail::inverse_modulo(added, removed, sigma.variable());
  return primitive_part(u * generic + (1 - u * added) / removed * raised);
}

}  // namespace

Operator desingularize(const Operator& a) {
  const Shift& sigma = detail::shift_of(a);
  const Operator given = primitive_part(a);
  const auto degree = [&](const Operator& op) {
    return op.leading_coefficient().numerator().degree(sigma.variable());
  };
  const long most = farthest_removal(given, sigma);
  Operator best = most == 0 ? given : removed_at(given, most, sigma);
  for (long extra = 1; extra < most && best.order() > given.order(); ++extra) {
    if (Operator shorter = removed_at(given, extra, sigma); degree(shorter) <= degree(best))
      return shorter;
  }
  return best;
}

Sequence desingularize(const Sequence& a) {
  const Operator op = desingularize(a.op());
  if (!right_divide(op, a.op()).remainder.is_zero())
    throw CheckFailed("a left multiple failed its exact check");
  return {op, detail::regular_from(a), a.start(), a};
}

}  // namespace oremod
