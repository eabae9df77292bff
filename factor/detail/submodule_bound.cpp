// The minors of a minimal polynomial basis of a submodule of dimension m are a primitive vector z
// with S·z = λ·z. So the poles of λ divide the m-th power of the connection's denominator, and its
// zeros that of the inverse's. At infinity, λ = ρ·(1 + (deg z + Σ β)/n + …) for m of the exponents
// β of the composition factors. And deg z is the sum of the degrees in that basis (Forney, 1975).

#include <oremod/factor/detail/submodule_bound.hpp>

#include <algorithm>
#include <map>
#include <mutex>

#include <oremod/factor/detail/connection_limit.hpp>
#include <oremod/factor/detail/local_types.hpp>
#include <oremod/modules/composition.hpp>
#include <oremod/modules/detail/spectrum.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_matrix.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {

namespace {

/// Of the roots of a polynomial, by Fujiwara's bound around their mean.
Rational least_real_part(const Polynomial& p, Symbol x) {
  const long degree = p.degree(x);
  const Rational mean = -monic_coefficient(p, x, degree - 1).as_rational().value() / degree;
  const Polynomial centred =
      RationalFunction(p).substitute(x, RationalFunction(x) + mean).numerator();
  Integer radius;
  for (long i = 2; i <= degree; ++i) {
    Integer root = round_up(abs(monic_coefficient(centred, x, degree - i).as_rational().value()));
    if (mpz_root(root.get_mpz_t(), root.get_mpz_t(), i) == 0) ++root;
    radius = std::max(radius, Integer(2 * root));
  }
  return mean - radius;
}

// The exponents are the eigenvalues of the part of C₁/C₀ that commutes with C₀. For a squarefree μ
// with μ(C₀) = 0, that part of C₁ is the derivative of μ(C₀ + εC₁) over μ′(C₀).
std::optional<Rational> least_exponent(const Matrix& limit, const Matrix& next) {
  const Symbol x = eigenvalue();
  const Polynomial characteristic = characteristic_polynomial(limit, x);
  const Polynomial mu = characteristic / gcd(characteristic, characteristic.derivative(x));
  const Matrix one = Matrix::identity(limit.row_count());
  Matrix value(limit.row_count(), limit.row_count());
  Matrix slope = value;
  Matrix change = value;
  for (long i = mu.degree(x); i >= 0; --i) {
    checkpoint();
    change = change * limit + value * next;
    slope = slope * limit + value;
    value = value * limit + RationalFunction(mu.coefficient(x, i)) * one;
  }
  const std::optional<Matrix> scale =
      is_zero(joined(value)) ? number_inverse(slope * limit) : std::nullopt;
  if (!scale) return std::nullopt;
  std::optional<Rational> least;
  for (const auto& entry :
       irreducible_factors(characteristic_polynomial(*scale * change, x)).second) {
    const Rational own = least_real_part(entry.first, x);
    least = least ? std::min(*least, own) : own;
  }
  return least;
}

/// The least denominator of the inverse, which is found modulo primes and checked exactly.
Polynomial inverse_denominator(const Matrix& a, Symbol n) {
  const std::size_t size = a.row_count();
  const ClearedVector cleared = clear_denominators(joined(a));
  std::mutex mutex;
  std::map<Word, std::vector<Words>> images;
  const auto image_at = [&](RandomPoint& point) -> const std::vector<Words>& {
    const std::lock_guard lock(mutex);
    std::vector<Words>& image = images[point.field().prime()];
    for (std::size_t i = image.size(); i <= size * size; ++i)
      image.push_back(
          point.restrict(i < size * size ? cleared.numerators[i] : cleared.denominator, n));
    return image;
  };
  const std::vector<Polynomial> entries = reconstruct({n}, [&](RandomPoint& point) {
    const PrimeField& field = point.field();
    const std::vector<Words>& image = image_at(point);
    const Word x = point[n];
    const Word denominator = field.evaluate(image.back(), x);
    std::vector<Words> columns(size, Words(2 * size));
    for (std::size_t j = 0; j < size; ++j) {
      for (std::size_t i = 0; i < size; ++i) columns[j][i] = field.evaluate(image[j * size + i], x);
      columns[j][size + j] = denominator;
    }
    for (std::size_t j = 0; j < size; ++j) {
      const auto pivot = std::find_if(columns.begin() + static_cast<long>(j), columns.end(),
                                      [&](const Words& c) { return c[j] != 0; });
      if (pivot == columns.end()) throw Unlucky{};
      std::swap(columns[j], *pivot);
      const Word scale = field.inverse(columns[j][j]);
      for (Word& entry : columns[j]) entry = field.multiply(entry, scale);
      for (std::size_t l = 0; l < size; ++l) {
        if (l != j && columns[l][j] != 0)
          field.add_multiple(columns[l], field.negate(columns[l][j]), columns[j]);
      }
    }
    Words flat{1};
    for (const Words& column : columns)
      flat.insert(flat.end(), column.begin() + static_cast<long>(size), column.end());
    return flat;
  });
  Matrix adjugate(size, size);
  for (std::size_t i = 0; i < size * size; ++i) adjugate(i % size, i / size) = entries[i + 1];
  if (a * adjugate != RationalFunction(entries[0]) * Matrix::identity(size)) throw Unlucky{};
  return entries[0];
}

/// The greatest coefficient of 1/n in a function that tends to 1, and is a divisor of `zeros` over
/// one of `poles`, with fractions as exponents.
Rational greatest_drift(const Polynomial& zeros, const Polynomial& poles, Symbol n) {
  const auto offsets = [&](const Polynomial& p) {
    std::vector<Rational> all;
    for (const auto& [prime, times] : irreducible_factors(p).second) {
      const long degree = prime.degree(n);
      if (degree > 0)
        all.insert(all.end(), degree * times,
                   monic_coefficient(prime, n, degree - 1).as_rational().value() / degree);
    }
    std::ranges::sort(all);
    return all;
  };
  const std::vector<Rational> above = offsets(zeros);
  const std::vector<Rational> below = offsets(poles);
  Rational total;
  for (std::size_t i = 0; i < std::min(above.size(), below.size()); ++i)
    total += std::max(Rational(above[above.size() - 1 - i] - below[i]), Rational());
  return total;
}

}  // namespace

std::optional<long> submodule_degree_bound(const OreModule& module) {
  const std::optional<std::vector<long>> weights = limit_weights(module);
  if (!weights || weights->empty()) return std::nullopt;
  const std::vector<Matrix> series = connection_series(module, *weights, 0, 2);
  std::optional<Rational> least;
  for (const std::vector<std::size_t>& block : diagonal_blocks(module)) {
    const auto part = [&](const Matrix& a) { return a.rows(block).transposed().rows(block); };
    const std::optional<Rational> own = least_exponent(part(series[0]), part(series[1]));
    if (!own) return std::nullopt;
    least = least ? std::min(least, own) : own;
  }
  const Symbol n = module.ring().shift()->variable();
  const Matrix& a = module.connection();
  const Rational drift = greatest_drift(with_retries([&] { return inverse_denominator(a, n); }),
                                        clear_denominators(joined(a)).denominator, n);
  const Integer bound = round_down(drift - *least) + std::ranges::max(*weights);
  return within(degree_limit, bound) ? std::optional(std::max(0L, bound.get_si())) : std::nullopt;
}

}  // namespace oremod::detail
