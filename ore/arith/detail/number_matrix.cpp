#include <oremod/ore/arith/detail/number_matrix.hpp>

#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>

#include <algorithm>

#include <oremod/ore/arith/detail/flint.hpp>

namespace oremod::detail {

namespace {

struct RationalMatrix : Owned<fmpq_mat_struct, fmpq_mat_clear> {
  RationalMatrix(std::size_t rows, std::size_t columns)
      : Owned(fmpq_mat_init, static_cast<slong>(rows), static_cast<slong>(columns)) {}
  explicit RationalMatrix(const Matrix& a) : RationalMatrix(a.row_count(), a.column_count()) {
    for (slong i = 0; i < get()->r; ++i) {
      for (slong j = 0; j < get()->c; ++j)
        fmpq_set_mpq(fmpq_mat_entry(get(), i, j), a(i, j).as_rational().value().get_mpq_t());
    }
  }

  Matrix value() {
    Matrix result(get()->r, get()->c);
    Rational entry;
    for (slong i = 0; i < get()->r; ++i) {
      for (slong j = 0; j < get()->c; ++j) {
        fmpq_get_mpq(entry.get_mpq_t(), fmpq_mat_entry(get(), i, j));
        result(i, j) = entry;
      }
    }
    return result;
  }
};

}  // namespace

bool holds_only_numbers(const Matrix& a) {
  return std::ranges::all_of(a.columns(), [](const Vector& column) {
    return std::ranges::all_of(column, [](const RationalFunction& f) {
      return f.numerator().is_constant() && f.denominator().is_constant();
    });
  });
}

Matrix number_product(const Matrix& a, const Matrix& b) {
  RationalMatrix result(a.row_count(), b.column_count());
  fmpq_mat_mul(result, RationalMatrix(a), RationalMatrix(b));
  return result.value();
}

std::optional<Matrix> number_inverse(const Matrix& a) {
  RationalMatrix result(a.row_count(), a.row_count());
  if (fmpq_mat_inv(result, RationalMatrix(a)) == 0) return std::nullopt;
  return result.value();
}

Polynomial characteristic_polynomial(const Matrix& a, Symbol x) {
  Owned<fmpq_poly_struct, fmpq_poly_clear> result(fmpq_poly_init);
  fmpq_mat_charpoly(result, RationalMatrix(a));
  std::vector<Polynomial> coefficients;
  for (slong i = 0; i < result->length; ++i)
    coefficients.emplace_back(to_integer(result->coeffs + i));
  return Polynomial::from_coefficients(coefficients, x);
}

}  // namespace oremod::detail
