#include <oremod/ore/detail/connection.hpp>

namespace oremod::detail {

Matrix companion_matrix(const Operator& a) {
  const RationalFunction scale = -a.leading_coefficient().inverse();
  const std::size_t order = a.order();
  Matrix result(order, order);
  for (std::size_t i = 0; i < order; ++i) {
    if (i > 0) result(i, i - 1) = 1;
    result(i, order - 1) = a.coefficients()[i] * scale;
  }
  return result;
}

Matrix shifted(const Ring& ring, const Matrix& a, long steps) {
  std::vector<Vector> columns = a.columns();
  for (Vector& column : columns) {
    for (RationalFunction& entry : column) {
      if (!entry.is_zero()) entry = ring.sigma(std::move(entry), steps);
    }
  }
  return Matrix::from_columns(a.row_count(), std::move(columns));
}

Matrix step(const Ring& ring, const Matrix& connection, const Matrix& columns) {
  Matrix result = connection * shifted(ring, columns);
  for (std::size_t j = 0; ring.has_delta() && j < columns.column_count(); ++j) {
    for (std::size_t i = 0; i < columns.row_count(); ++i) result(i, j) += ring.delta(columns(i, j));
  }
  return result;
}

Vector step(const Ring& ring, const Matrix& connection, const Vector& v) {
  return step(ring, connection, Matrix::from_columns(v.size(), {v})).columns().front();
}

}  // namespace oremod::detail
