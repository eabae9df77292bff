#include <oremod/factor/detail/connection_limit.hpp>

#include <oremod/modules/composition.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {

// They are longest paths, with the degrees of the entries as lengths.
std::optional<std::vector<long>> limit_weights(const OreModule& module, long power,
                                               std::vector<long> least) {
  const Symbol n = module.ring().shift()->variable();
  const Matrix& a = module.connection();
  const std::size_t size = module.dimension();
  std::vector<std::size_t> block_of(size);
  for (const std::vector<std::size_t>& block : diagonal_blocks(module)) {
    for (const std::size_t i : block) block_of[i] = block.front();
  }
  std::vector<long> weights = std::move(least);
  weights.resize(size);
  for (std::size_t round = 0; round <= size; ++round) {
    bool has_changed = false;
    for (std::size_t j = 0; j < size; ++j) {
      for (std::size_t i = 0; i < size; ++i) {
        const long needed =
            degree_in(a(i, j), n) - power + weights[j] + (block_of[i] == block_of[j] ? 0 : 1);
        if (a(i, j).is_zero() || weights[i] >= needed) continue;
        weights[i] = needed;
        has_changed = true;
      }
    }
    if (!has_changed) return weights;
  }
  return std::nullopt;
}

std::vector<Rational> series_at_infinity(const RationalFunction& f, Symbol n, long exponent,
                                         long binomial, std::size_t length) {
  std::vector<Rational> result(length);
  const long first = -degree_in(f, n) - exponent;
  if (f.is_zero() || first >= std::ssize(result)) return result;
  const auto falling = [&](const Polynomial& p) {
    std::vector<Integer> c(length - first);
    for (long i = 0; i < std::ssize(c) && i <= p.degree(n); ++i)
      c[i] = p.coefficient(n, p.degree(n) - i).leading_integer();
    return c;
  };
  std::vector<Integer> above = falling(f.numerator());
  std::vector<Integer> below = falling(f.denominator());
  for (long times = std::abs(binomial); times > 0; --times) {
    std::vector<Integer>& side = binomial > 0 ? above : below;
    for (std::size_t i = side.size(); i-- > 1;) side[i] += side[i - 1];
  }
  for (long i = 0; i < std::ssize(above); ++i) {
    Rational& c = result.at(first + i) = above[i];
    for (long j = 1; j <= i; ++j) c -= below[j] * result[first + i - j];
    c /= below[0];
  }
  return result;
}

std::vector<Matrix> connection_series(const OreModule& module, const std::vector<long>& weights,
                                      long power, std::size_t length) {
  const std::size_t size = module.dimension();
  std::vector<Matrix> result(length, Matrix(size, size));
  for (std::size_t j = 0; j < size; ++j) {
    checkpoint();
    for (std::size_t i = 0; i < size; ++i) {
      const std::vector<Rational> c =
          series_at_infinity(module.connection()(i, j), module.ring().shift()->variable(),
                             weights[j] - power - weights[i], weights[j] - power, length);
      for (std::size_t t = 0; t < length; ++t) result[t](i, j) = c[t];
    }
  }
  return result;
}

}  // namespace oremod::detail
