#include <oremod/modules/detail/spectrum.hpp>

#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {
namespace {

/// That of a random vector, which is the map's own but for bad luck.
Polynomial minimal_polynomial(const Matrix& map) {
  std::vector<Vector> powers(1);
  for (std::size_t i = 0; i < map.row_count(); ++i)
    powers[0].emplace_back(static_cast<long>(random_source()() >> 44U) + 1);
  while (true) {
    powers.push_back(map * powers.back());
    const EchelonBasis relations = kernel(Matrix::from_columns(map.row_count(), powers));
    if (!relations.vectors.empty())
      return Polynomial::from_coefficients(clear_denominators(relations.vectors[0]).numerators,
                                           eigenvalue());
  }
}

}  // namespace

Symbol eigenvalue() {
  return Symbol("<T>");
}

std::vector<Polynomial> primary_factors(const Polynomial& p) {
  std::vector<Polynomial> result;
  const Factored factored(p);
  for (const auto& [factor, exponent] : factored.factors()) {
    if (factor.contains(eigenvalue())) result.push_back(pow(factor, exponent));
  }
  return result;
}

std::vector<std::pair<Polynomial, EchelonBasis>> primary_decomposition(const Matrix& map) {
  return with_retries([&] {
    std::vector<std::pair<Polynomial, EchelonBasis>> parts;
    std::size_t total = 0;
    for (Polynomial& factor : primary_factors(minimal_polynomial(map))) {
      EchelonBasis basis = kernel(apply_polynomial(coefficients_in(factor, eigenvalue()), map,
                                                   Matrix::identity(map.row_count())));
      total += basis.vectors.size();
      parts.emplace_back(std::move(factor), std::move(basis));
    }
    if (total != map.row_count()) throw Unlucky{};
    return parts;
  });
}

Vector idempotent(const Polynomial& factor, const Polynomial& whole) {
  const RationalFunction rest = whole / factor;
  return coefficients_in(rest * inverse_modulo(rest, factor, eigenvalue()), eigenvalue());
}

Matrix apply_polynomial(const Vector& coefficients, const Matrix& map, const Matrix& columns) {
  Matrix result = coefficients.back() * columns;
  for (std::size_t i = coefficients.size() - 1; i-- > 0;)
    result = map * result + coefficients[i] * columns;
  return result;
}

}  // namespace oremod::detail
