#pragma once

#include <oremod/modules/functions/detail/omega.hpp>
#include <oremod/modules/reduction/detail/reflection.hpp>

namespace oremod::detail {

/// A term H by its shift quotients. That in k is a kernel: no shift of its numerator meets its
/// denominator.
struct TermSteps {
  Shift n;
  Shift k;
  Factored n_quotient;
  Factored kernel;

  static TermSteps of(const Omega& omega) {
    return {omega.n(), omega.k(), omega.n_quotient(), omega.reduction().kernel()};
  }
};

/// The linear map f(x)·H → f(image)·multiplier·H of Ω, where x is k or qᵏ.
struct Substitution {
  Symbol x;
  RationalFunction image;
  Factored multiplier;

  Factored operator()(const Factored& f) const { return f.substitute(x, image) * multiplier; }
  Factored repeated(Factored f, long times) const;
};

/// Sₖ itself, which is the identity on M.
Substitution unit_step(const TermSteps& term);

/// The substitution with this image, if it preserves Ω and Δₖ(Ω), up to a factor in n.
std::optional<Substitution> lift_translation(const TermSteps& term, const RationalFunction& image);
std::optional<Substitution> lift_reflection(const TermSteps& term, const RationalFunction& image);

/// The images of k → k + 1/m for every m that might do, the finest first, each with its m; or of
/// qᵏ → −qᵏ.
std::vector<std::pair<RationalFunction, long>> translation_candidates(const TermSteps& term);

}  // namespace oremod::detail
