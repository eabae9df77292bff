#include <oremod/factor/invariants.hpp>

#include <oremod/factor/detail/connection_limit.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/modular/detail/krylov.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod {
namespace {

using detail::PrimeField;
using detail::Words;

/// Power series modulo a prime, up to one length.
class Series {
 public:
  using Table = std::vector<std::vector<Words>>;

  Series(const PrimeField& field, std::size_t length) : field_(field), length_(length) {}

  Words dot(const std::vector<Words>& a, const std::vector<Words>& b) const {
    Words total;
    for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i)
      total = field_.add(std::move(total), field_.multiply(a[i], b[i]));
    total.resize(std::min(total.size(), length_));
    PrimeField::trim(total);
    return total;
  }

  /// The rows of A(n)·A(n+1)·…·A(n+p−1), from the columns of A.
  Table norm(Table columns) const {
    Table rows(columns.size(), std::vector<Words>(columns.size()));
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i][i] = {1};
    for (detail::Word step = 0; step < field_.prime(); ++step) {
      checkpoint();
      for (std::vector<Words>& row : rows) {
        std::vector<Words> next;
        for (const std::vector<Words>& column : columns) next.push_back(dot(row, column));
        row = std::move(next);
      }
      for (std::vector<Words>& column : columns) {
        for (Words& entry : column) entry = field_.translate(entry, 1);
      }
    }
    return rows;
  }

  /// From the highest coefficient down, by Berkowitz's method (1984), which does not divide.
  std::vector<Words> characteristic_polynomial(const Table& a) const {
    std::vector<Words> result{{1}};
    for (std::size_t m = 0; m < a.size(); ++m) {
      std::vector<Words> column;
      for (std::size_t i = 0; i < m; ++i) column.push_back(a[i][m]);
      std::vector<Words> toeplitz{{1}, negated(a[m][m])};
      while (toeplitz.size() < m + 2) {
        checkpoint();
        toeplitz.push_back(negated(dot(a[m], column)));
        std::vector<Words> next;
        for (std::size_t i = 0; i < m; ++i) next.push_back(dot(a[i], column));
        column = std::move(next);
      }
      std::vector<Words> next;
      for (auto last = toeplitz.rend(); last != toeplitz.rbegin();)
        next.push_back(dot(result, {--last, toeplitz.rend()}));
      result = std::move(next);
    }
    return result;
  }

  /// The polynomial in θ = nᵖ − n that has this series.
  Words in_theta(Words f) const {
    Words theta(field_.prime() + 1);
    theta[1] = field_.negate(1);
    theta.back() = 1;
    Words result;
    for (Words power{1}; !f.empty(); power = dot({power}, {theta})) {
      const std::size_t j = result.size();
      result.push_back(field_.divide(f[j], power[j]));
      f = field_.add(std::move(f), field_.scale(power, field_.negate(result.back())));
    }
    return result;
  }

 private:
  Words negated(const Words& f) const { return field_.scale(f, field_.negate(1)); }

  PrimeField field_;
  std::size_t length_;
};

}  // namespace

std::optional<Vector> characteristic_polynomial_at_infinity(const OreModule& module) {
  const std::optional<Shift>& sigma = module.ring().shift();
  if (!sigma || sigma->q()) return std::nullopt;
  const Symbol n = sigma->variable();
  const Matrix& a = module.connection();
  const std::size_t size = module.dimension();
  const std::optional<std::vector<long>> weights = detail::limit_weights(module);
  if (!weights) return std::nullopt;
  Matrix limit(size, size);
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < size; ++i) {
      const Polynomial& above = a(i, j).numerator();
      const Polynomial& below = a(i, j).denominator();
      if (!above.is_zero() && above.degree(n) - below.degree(n) == (*weights)[i] - (*weights)[j])
        limit(i, j) = {above.leading_coefficient(n), below.leading_coefficient(n)};
    }
  }
  const std::vector<Polynomial> coefficients = detail::with_retries([&] {
    return detail::reconstruct(detail::parameters_of(detail::joined(limit), *sigma),
                               [&](detail::RandomPoint& point) {
                                 std::vector<Words> rows;
                                 for (const Vector& column : limit.columns())
                                   rows.push_back(detail::values_at(column, point));
                                 return point.field().characteristic_polynomial(rows);
                               });
  });
  return primitive_part(Operator(module.ring(), {coefficients.begin(), coefficients.end()}))
      .coefficients();
}

// With A = B/d, it is det(norm(d)·λ − norm(B)). Its degree in θ is that of det(B) in n, so a short
// series in n determines it.
std::optional<Vector> p_curvature_polynomial(const OreModule& module, long prime, Symbol theta) {
  if (prime < 2 || !detail::is_prime(detail::enforce(detail::curvature_limit, prime)))
    throw InputError("the p-curvature needs a prime, and " + std::to_string(prime) + " is none");
  const std::optional<Shift>& sigma = module.ring().shift();
  const Vector entries = detail::joined(module.connection());
  if (!sigma || !detail::parameters_of(entries, *sigma).empty())
    throw Unsupported("the p-curvature takes an ordinary shift and no parameters");
  const PrimeField field(prime);
  detail::RandomPoint point(field);
  const auto [numerators, common] = detail::clear_denominators(entries);
  const Words denominator = point.restrict(common, sigma->variable());
  if (denominator.empty()) return std::nullopt;
  const std::size_t size = module.dimension();
  Series::Table columns(size);
  std::size_t longest = denominator.size();
  for (std::size_t i = 0; i < numerators.size(); ++i)
    longest = std::max(
        longest,
        columns[i / size].emplace_back(point.restrict(numerators[i], sigma->variable())).size());
  const Series series(field, size * longest + 1);
  const Words scale = series.in_theta(series.norm({{denominator}})[0][0]);
  const std::vector<Words> falling = series.characteristic_polynomial(series.norm(columns));
  std::vector<Words> rising;
  Words content;
  Words power{1};
  for (auto c = falling.rbegin(); c != falling.rend(); ++c, power = field.multiply(power, scale))
    content = field.gcd(content, rising.emplace_back(field.multiply(series.in_theta(*c), power)));
  content = field.scale(content, rising.back().back());
  Vector result;
  for (const Words& c : rising) {
    std::vector<Polynomial> digits;
    for (const detail::Word digit : field.divide(c, content).first)
      digits.emplace_back(static_cast<long>(digit));
    result.emplace_back(Polynomial::from_coefficients(digits, theta));
  }
  return result;
}

}  // namespace oremod
