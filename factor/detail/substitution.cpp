#include <oremod/factor/detail/substitution.hpp>

#include <algorithm>
#include <numeric>

#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/arith/normal_form.hpp>

namespace oremod::detail {

Factored Substitution::repeated(Factored f, long times) const {
  for (long i = 0; i < times; ++i) f = (*this)(f);
  return f;
}

Substitution unit_step(const TermSteps& term) {
  const Symbol x = term.k.variable();
  return {x, term.k(RationalFunction(x)), term.kernel};
}

// Commuting with Sₖ asks σ(r)/r = τ(K)/K of the multiplier r, for the kernel K.
std::optional<Substitution> lift_translation(const TermSteps& term, const RationalFunction& image) {
  const Symbol x = term.k.variable();
  try {
    const auto multiplier =
        shift_antiquotient(term.kernel.substitute(x, image) / term.kernel, term.k);
    return multiplier ? std::optional(Substitution{x, image, *multiplier}) : std::nullopt;
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
}

std::optional<Substitution> lift_reflection(const TermSteps& term, const RationalFunction& image) {
  const std::optional<Factored> multiplier = reflection_multiplier(term.kernel, term.k, image);
  return multiplier ? std::optional(Substitution{term.k.variable(), image, *multiplier})
                    : std::nullopt;
}

std::vector<std::pair<RationalFunction, long>> translation_candidates(const TermSteps& term) {
  const RationalFunction x = term.k.variable();
  if (term.k.q()) return {{-x, 2}};
  const Sides sides = sides_of(term.kernel, term.k);
  const long common = std::gcd(sides.zero_degree, sides.pole_degree);
  std::vector<std::pair<RationalFunction, long>> candidates;
  for (long m = std::max(std::ssize(sides.zeros), std::ssize(sides.poles)); m > 1; --m) {
    if (common % m == 0) candidates.emplace_back(x + fraction(1, m), m);
  }
  return candidates;
}

}  // namespace oremod::detail
