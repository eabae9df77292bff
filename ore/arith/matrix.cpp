#include <oremod/ore/arith/matrix.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/number_matrix.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/error.hpp>

namespace oremod {
namespace {

void require_fit(bool fits) {
  if (!fits) throw InputError("the sizes of the matrices or vectors do not fit");
}

}  // namespace

Matrix Matrix::from_columns(std::size_t rows, std::vector<Vector> columns) {
  for (const Vector& column : columns) require_fit(column.size() == rows);
  Matrix result(rows, 0);
  result.columns_ = std::move(columns);
  return result;
}

Matrix Matrix::from_rows(const std::vector<Vector>& rows) {
  return from_columns(rows.empty() ? 0 : rows.front().size(), rows).transposed();
}

Matrix Matrix::identity(std::size_t size) {
  Matrix result(size, size);
  for (std::size_t i = 0; i < size; ++i) result(i, i) = 1;
  return result;
}

Matrix Matrix::transposed() const {
  Matrix result(column_count(), rows_);
  for (std::size_t j = 0; j < column_count(); ++j) {
    for (std::size_t i = 0; i < rows_; ++i) result(j, i) = columns_[j][i];
  }
  return result;
}

Matrix Matrix::rows(const std::vector<std::size_t>& indices) const {
  Matrix result(indices.size(), 0);
  for (const Vector& column : columns_)
    result.columns_.push_back(detail::entries_at(column, indices));
  return result;
}

Matrix operator+(const Matrix& a, const Matrix& b) {
  require_fit(a.column_count() == b.column_count());
  std::vector<Vector> columns = a.columns();
  for (std::size_t j = 0; j < columns.size(); ++j)
    detail::add_multiple(columns[j], 1, b.columns()[j]);
  return Matrix::from_columns(a.row_count(), std::move(columns));
}

// Over common denominators, each entry costs one gcd.
Matrix operator*(const Matrix& a, const Matrix& b) {
  require_fit(a.column_count() == b.row_count());
  if (a.row_count() > 2 && detail::holds_only_numbers(a) && detail::holds_only_numbers(b))
    return detail::number_product(a, b);
  const std::vector<std::size_t> used = detail::nonzero_rows(b);
  std::vector<detail::ClearedVector> columns;
  for (const Vector& column : b.columns())
    columns.push_back(detail::clear_denominators(detail::entries_at(column, used)));
  Matrix result(a.row_count(), b.column_count());
  detail::parallel_for(a.row_count(), [&](std::size_t i) {
    Vector entries;
    for (const std::size_t l : used) entries.push_back(a(i, l));
    const detail::ClearedVector row = detail::clear_denominators(entries);
    for (std::size_t j = 0; j < columns.size(); ++j) {
      Polynomial total;
      for (std::size_t l = 0; l < used.size(); ++l)
        total += row.numerators[l] * columns[j].numerators[l];
      if (!total.is_zero())
        result(i, j) = {std::move(total), row.denominator * columns[j].denominator};
    }
  });
  return result;
}

Matrix operator*(const RationalFunction& scalar, const Matrix& a) {
  std::vector<Vector> columns;
  for (const Vector& column : a.columns()) columns.push_back(detail::scaled(scalar, column));
  return Matrix::from_columns(a.row_count(), std::move(columns));
}

Vector operator*(const Matrix& a, const Vector& v) {
  return (a * Matrix::from_columns(v.size(), {v})).columns().front();
}

namespace detail {

bool is_zero(const Vector& v) {
  return std::ranges::all_of(v, &RationalFunction::is_zero);
}

std::vector<std::size_t> nonzero_rows(const Matrix& a) {
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < a.row_count(); ++i) {
    if (std::ranges::any_of(a.columns(),
                            [&](const Vector& column) { return !column[i].is_zero(); }))
      rows.push_back(i);
  }
  return rows;
}

void add_multiple(Vector& v, const RationalFunction& scalar, const Vector& w) {
  require_fit(v.size() == w.size());
  if (scalar.is_zero()) return;
  checkpoint();
  for (std::size_t i = 0; i < v.size(); ++i) {
    if (!w[i].is_zero()) v[i] += w[i] * scalar;
  }
}

Vector scaled(const RationalFunction& scalar, Vector v) {
  for (RationalFunction& entry : v) entry *= scalar;
  return v;
}

Vector entries_at(const Vector& v, const std::vector<std::size_t>& indices) {
  Vector result;
  result.reserve(indices.size());
  for (const std::size_t i : indices) result.push_back(v.at(i));
  return result;
}

// The denominators go into the weights, so that they are brought together once, not in every row.
Vector combination(std::size_t size, std::vector<Vector> vectors, Vector weights) {
  parallel_for(vectors.size(), [&](std::size_t i) {
    ClearedVector cleared = clear_denominators(vectors[i]);
    weights[i] /= cleared.denominator;
    std::ranges::move(cleared.numerators, vectors[i].begin());
  });
  return Matrix::from_columns(size, std::move(vectors)) * weights;
}

Vector joined(Vector first, const Vector& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Vector joined(const Matrix& a) {
  Vector entries;
  for (const Vector& column : a.columns()) entries = joined(std::move(entries), column);
  return entries;
}

Vector unit_vector(std::size_t size, std::size_t index) {
  Vector result(size);
  result.at(index) = 1;
  return result;
}

Matrix block_diagonal(const std::vector<Matrix>& blocks) {
  std::size_t size = 0;
  for (const Matrix& block : blocks) size += block.row_count();
  std::vector<Vector> columns;
  for (const Matrix& block : blocks) {
    const auto first = std::ssize(columns);
    for (const Vector& column : block.columns())
      std::ranges::copy(column, columns.emplace_back(size).begin() + first);
  }
  return Matrix::from_columns(size, std::move(columns));
}

ClearedVector clear_denominators(const Vector& v) {
  ClearedVector result;
  for (const RationalFunction& entry : v) {
    if (!entry.denominator().is_one())
      result.denominator = lcm(result.denominator, entry.denominator());
  }
  for (const RationalFunction& entry : v) {
    result.numerators.push_back(entry.is_zero() ? Polynomial()
                                                : entry.numerator() *
                                                      (result.denominator / entry.denominator()));
  }
  return result;
}

}  // namespace detail
}  // namespace oremod
