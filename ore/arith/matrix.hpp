#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <oremod/ore/arith/rational_function.hpp>

namespace oremod {

using Vector = std::vector<RationalFunction>;

/// A matrix of rational functions, kept by columns: column j is the image of basis vector j.
class Matrix {
 public:
  Matrix() = default;
  /// The zero matrix.
  Matrix(std::size_t rows, std::size_t columns) : rows_(rows), columns_(columns, Vector(rows)) {}
  static Matrix from_columns(std::size_t rows, std::vector<Vector> columns);
  static Matrix from_rows(const std::vector<Vector>& rows);
  static Matrix identity(std::size_t size);

  std::size_t row_count() const { return rows_; }
  std::size_t column_count() const { return columns_.size(); }
  RationalFunction& operator()(std::size_t row, std::size_t column) {
    return columns_.at(column).at(row);
  }
  const RationalFunction& operator()(std::size_t row, std::size_t column) const {
    return columns_.at(column).at(row);
  }
  const std::vector<Vector>& columns() const { return columns_; }

  Matrix transposed() const;
  /// The given rows, in the given order.
  Matrix rows(const std::vector<std::size_t>& indices) const;

  bool operator==(const Matrix& other) const = default;

 private:
  std::size_t rows_ = 0;
  std::vector<Vector> columns_;
};

Matrix operator+(const Matrix& a, const Matrix& b);
Matrix operator*(const Matrix& a, const Matrix& b);
Matrix operator*(const RationalFunction& scalar, const Matrix& a);
Vector operator*(const Matrix& a, const Vector& v);

/// A basis of a subspace in which vector i is 1 at pivots[i] and 0 at the other pivots. So the
/// coordinates of a vector in the subspace are its entries at the pivots.
struct EchelonBasis {
  std::vector<Vector> vectors;
  std::vector<std::size_t> pivots;

  /// v less its part in the subspace; 0 at every pivot.
  Vector reduce(Vector v) const;
  /// Extends the subspace by v, with its last nonzero entry as the pivot. False if v was inside.
  bool insert(Vector v);
};

/// A basis of {v : a·v = 0}. Each pivot is the last nonzero entry of its vector.
EchelonBasis kernel(const Matrix& a);
/// Some x with a·x = b.
std::optional<Vector> solve(const Matrix& a, const Vector& b);
/// Throws InputError if the matrix is singular.
Matrix inverse(const Matrix& a);
RationalFunction determinant(const Matrix& a);

namespace detail {

bool is_zero(const Vector& v);
/// v += scalar·w.
void add_multiple(Vector& v, const RationalFunction& scalar, const Vector& w);
Vector scaled(const RationalFunction& scalar, Vector v);
Vector entries_at(const Vector& v, const std::vector<std::size_t>& indices);
std::vector<std::size_t> nonzero_rows(const Matrix& a);
/// Σ weights[i]·vectors[i], for vectors of that size.
Vector combination(std::size_t size, std::vector<Vector> vectors, Vector weights);
/// The entries of one vector and then of another, or of a matrix by columns.
Vector joined(Vector first, const Vector& second);
Vector joined(const Matrix& a);
Vector unit_vector(std::size_t size, std::size_t index);
Matrix block_diagonal(const std::vector<Matrix>& blocks);

/// A vector as polynomials over one denominator.
struct ClearedVector {
  std::vector<Polynomial> numerators;
  Polynomial denominator = 1;
};
ClearedVector clear_denominators(const Vector& v);

}  // namespace detail
}  // namespace oremod
