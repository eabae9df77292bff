#include <oremod/factor/detail/substitution.hpp>

#include <algorithm>
#include <numeric>

#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/arith/normal_form.hpp>

namespace oremod::detail {
namespace {

std::optional<Substitution> lift(const TermSteps& term, const RationalFunction& image,
                                 const Factored& multiplier_quotient) {
  // A symmetry that needs a huge multiplier is not worth having.
  try {
    std::optional<Factored> multiplier = shift_antiquotient(multiplier_quotient, term.k);
    if (multiplier) return Substitution{term.k.variable(), image, std::move(*multiplier)};
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// The kernel's moving factors above and below the line.
struct Sides {
  std::vector<Polynomial> zeros;
  std::vector<Polynomial> poles;
  long zero_degree = 0;
  long pole_degree = 0;
};

Sides sides_of(const TermSteps& term) {
  Sides sides;
  for (const auto& [factor, exponent] : term.kernel.factors()) {
    if (!term.k.moves(factor)) continue;
    (exponent > 0 ? sides.zeros : sides.poles).push_back(factor);
    (exponent > 0 ? sides.zero_degree : sides.pole_degree) +=
        std::abs(exponent) * factor.degree(term.k.variable());
  }
  return sides;
}

/// The product of the roots in x.
RationalFunction root_product(const Polynomial& p, Symbol x) {
  return {p.degree(x) % 2 == 0 ? p.coefficient(x, 0) : -p.coefficient(x, 0),
          p.leading_coefficient(x)};
}

std::vector<RationalFunction> q_reflections(const TermSteps& term, const Sides& sides) {
  const Symbol x = term.k.variable();
  const long degree = sides.zeros.front().degree(x);
  std::vector<RationalFunction> images;
  for (const Polynomial& pole : sides.poles) {
    if (pole.degree(x) != degree) continue;
    for (long offset = 0; offset < degree; ++offset) {
      const RationalFunction power = root_product(sides.zeros.front(), x) * root_product(pole, x) *
                                     term.k.point(degree - offset);
      const std::optional<Factored> c = root_of(Factored(power), degree);
      if (c) images.push_back(c->expand() / x);
      if (c && degree % 2 == 0) images.push_back(-c->expand() / x);
    }
  }
  return images;
}

}  // namespace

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
  const Factored& kernel = term.kernel;
  return lift(term, image, kernel.substitute(term.k.variable(), image) / kernel);
}

// Turning Sₖ into its inverse asks σ(r)/r = 1/(K·σ(τ(K))).
std::optional<Substitution> lift_reflection(const TermSteps& term, const RationalFunction& image) {
  const Factored& kernel = term.kernel;
  return lift(term, image, pow(kernel * term.k(kernel.substitute(term.k.variable(), image)), -1));
}

std::vector<std::pair<RationalFunction, long>> translation_candidates(const TermSteps& term) {
  const RationalFunction x = term.k.variable();
  if (term.k.q()) return {{-x, 2}};
  const Sides sides = sides_of(term);
  const long common = std::gcd(sides.zero_degree, sides.pole_degree);
  std::vector<std::pair<RationalFunction, long>> candidates;
  for (long m = std::max(std::ssize(sides.zeros), std::ssize(sides.poles)); m > 1; --m) {
    if (common % m == 0) candidates.emplace_back(x + fraction(1, m), m);
  }
  return candidates;
}

std::vector<RationalFunction> reflection_candidates(const TermSteps& term) {
  const Sides sides = sides_of(term);
  if (sides.zeros.empty() || sides.zero_degree != sides.pole_degree) return {};
  if (term.k.q()) return q_reflections(term, sides);
  // Of the centres that differ by integers, the one nearest the mean needs the least multiplier.
  const Symbol x = term.k.variable();
  RationalFunction mean = 1;
  for (const auto& [factor, exponent] : term.kernel.factors()) {
    if (factor.contains(x))
      mean += root_product(factor, x) * fraction(std::abs(exponent), sides.zero_degree);
  }
  std::vector<Rational> offsets;
  for (const Polynomial& pole : sides.poles) {
    const std::optional<Rational> gap =
        (root_product(sides.zeros.front(), x) + root_product(pole, x) - mean).as_rational();
    if (gap) offsets.emplace_back(*gap - round_down(*gap + fraction(1, 2)));
  }
  std::ranges::sort(offsets, [](const Rational& a, const Rational& b) {
    return abs(a) != abs(b) ? abs(a) < abs(b) : a < b;
  });
  offsets.erase(std::unique(offsets.begin(), offsets.end()), offsets.end());
  std::vector<RationalFunction> images;
  images.reserve(offsets.size());
  for (const Rational& offset : offsets) images.push_back(mean + offset - x);
  return images;
}

std::optional<Factored> root_of(const Factored& power, long degree) {
  Rational constant = power.constant();
  if (constant < 0 && degree % 2 == 0) return std::nullopt;
  for (Integer* part : {&constant.get_num(), &constant.get_den()}) {
    if (mpz_root(part->get_mpz_t(), part->get_mpz_t(), degree) == 0) return std::nullopt;
  }
  Factored root(constant);
  for (const auto& [factor, exponent] : power.factors()) {
    if (exponent % degree != 0) return std::nullopt;
    root *= Factored::of_irreducible(factor, exponent / degree);
  }
  return root;
}

}  // namespace oremod::detail
