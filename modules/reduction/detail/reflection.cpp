#include <oremod/modules/reduction/detail/reflection.hpp>

#include <algorithm>

#include <oremod/ore/arith/error.hpp>
#include <oremod/ore/arith/normal_form.hpp>

namespace oremod::detail {

namespace {

/// The product of the roots in x.
RationalFunction root_product(const Polynomial& p, Symbol x) {
  return {p.degree(x) % 2 == 0 ? p.coefficient(x, 0) : -p.coefficient(x, 0),
          p.leading_coefficient(x)};
}

std::vector<RationalFunction> q_reflections(const Shift& sigma, const Sides& sides) {
  const Symbol x = sigma.variable();
  const long degree = sides.zeros.front().degree(x);
  std::vector<RationalFunction> images;
  for (const Polynomial& pole : sides.poles) {
    if (pole.degree(x) != degree) continue;
    for (long offset = 0; offset < degree; ++offset) {
      const RationalFunction power = root_product(sides.zeros.front(), x) * root_product(pole, x) *
                                     sigma.point(degree - offset);
      const std::optional<Factored> c = root_of(Factored(power), degree);
      if (c) images.push_back(c->expand() / x);
      if (c && degree % 2 == 0) images.push_back(-c->expand() / x);
    }
  }
  return images;
}

}  // namespace

Sides sides_of(const Factored& kernel, const Shift& sigma) {
  Sides sides;
  for (const auto& [factor, exponent] : kernel.factors()) {
    if (!sigma.moves(factor)) continue;
    (exponent > 0 ? sides.zeros : sides.poles).push_back(factor);
    (exponent > 0 ? sides.zero_degree : sides.pole_degree) +=
        std::abs(exponent) * factor.degree(sigma.variable());
  }
  return sides;
}

std::vector<RationalFunction> reflection_candidates(const Factored& kernel, const Shift& sigma) {
  const Sides sides = sides_of(kernel, sigma);
  if (sides.zeros.empty() || sides.zero_degree != sides.pole_degree) return {};
  if (sigma.q()) return q_reflections(sigma, sides);
  // Of the centres that differ by integers, the one nearest the mean needs the least multiplier.
  const Symbol x = sigma.variable();
  RationalFunction mean = 1;
  for (const auto& [factor, exponent] : kernel.factors()) {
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

// Turning Sₖ into its inverse asks σ(r)/r = 1/(K·σ(τ(K))). A huge multiplier is not worth having.
std::optional<Factored> reflection_multiplier(const Factored& kernel, const Shift& sigma,
                                              const RationalFunction& image) {
  try {
    return shift_antiquotient(pow(kernel * sigma(kernel.substitute(sigma.variable(), image)), -1),
                              sigma);
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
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
