// Exact Gaussian elimination. Large systems go through detail/relation.hpp instead.
#include <algorithm>
#include <numeric>

#include <oremod/ore/arith/error.hpp>
#include <oremod/ore/arith/matrix.hpp>

namespace oremod {
namespace {

std::size_t size_of(const RationalFunction& f) {
  return f.numerator().term_count() + f.denominator().term_count();
}

struct Eliminated {
  /// The reduced row echelon form, without zero rows.
  std::vector<Vector> rows;
  std::vector<std::size_t> pivots;
  /// The signed product of the pivots, if asked for.
  RationalFunction volume = 1;
};

/// Takes the smallest entry of each column as its pivot.
Eliminated eliminate(const Matrix& a, bool with_volume = false) {
  Eliminated result{a.transposed().columns(), {}};
  std::vector<Vector>& rows = result.rows;
  for (std::size_t j = 0; j < a.column_count(); ++j) {
    const std::size_t rank = result.pivots.size();
    std::optional<std::size_t> best;
    for (std::size_t i = rank; i < rows.size(); ++i) {
      if (!rows[i][j].is_zero() && (!best || size_of(rows[i][j]) < size_of(rows[*best][j])))
        best = i;
    }
    if (!best) continue;
    std::swap(rows[rank], rows[*best]);
    if (with_volume) result.volume *= *best == rank ? rows[rank][j] : -rows[rank][j];
    const RationalFunction scale = rows[rank][j].inverse();
    rows[rank] = detail::scaled(scale, std::move(rows[rank]));
    for (std::size_t i = rank + 1; i < rows.size(); ++i)
      detail::add_multiple(rows[i], -rows[i][j], rows[rank]);
    result.pivots.push_back(j);
  }
  rows.resize(result.pivots.size());
  for (std::size_t t = with_volume ? 0 : rows.size(); t-- > 0;) {
    for (std::size_t i = 0; i < t; ++i)
      detail::add_multiple(rows[i], -rows[i][result.pivots[t]], rows[t]);
  }
  return result;
}

std::optional<Matrix> solve_all(const Matrix& a, const Matrix& b) {
  std::vector<Vector> columns = a.columns();
  columns.insert(columns.end(), b.columns().begin(), b.columns().end());
  const Eliminated reduced = eliminate(Matrix::from_columns(a.row_count(), std::move(columns)));
  Matrix x(a.column_count(), b.column_count());
  for (std::size_t t = 0; t < reduced.pivots.size(); ++t) {
    if (reduced.pivots[t] >= a.column_count()) return std::nullopt;
    for (std::size_t j = 0; j < b.column_count(); ++j)
      x(reduced.pivots[t], j) = reduced.rows[t][a.column_count() + j];
  }
  return x;
}

void require_square(const Matrix& a) {
  if (a.row_count() != a.column_count()) throw InputError("the matrix is not square");
}

}  // namespace

Vector EchelonBasis::reduce(Vector v) const {
  for (std::size_t i = 0; i < vectors.size(); ++i)
    detail::add_multiple(v, -v.at(pivots[i]), vectors[i]);
  return v;
}

bool EchelonBasis::insert(Vector v) {
  v = reduce(std::move(v));
  std::size_t end = v.size();
  while (end > 0 && v[end - 1].is_zero()) --end;
  if (end == 0) return false;
  const RationalFunction scale = v[end - 1].inverse();
  v = detail::scaled(scale, std::move(v));
  for (Vector& other : vectors) detail::add_multiple(other, -other[end - 1], v);
  vectors.push_back(std::move(v));
  pivots.push_back(end - 1);
  return true;
}

EchelonBasis kernel(const Matrix& a) {
  const Eliminated reduced = eliminate(a);
  EchelonBasis basis;
  for (std::size_t j = 0; j < a.column_count(); ++j) {
    if (std::ranges::binary_search(reduced.pivots, j)) continue;
    Vector v = detail::unit_vector(a.column_count(), j);
    for (std::size_t t = 0; t < reduced.pivots.size(); ++t)
      v[reduced.pivots[t]] = -reduced.rows[t][j];
    basis.vectors.push_back(std::move(v));
    basis.pivots.push_back(j);
  }
  return basis;
}

std::optional<Vector> solve(const Matrix& a, const Vector& b) {
  const std::optional<Matrix> x = solve_all(a, Matrix::from_columns(b.size(), {b}));
  if (!x) return std::nullopt;
  return x->columns().front();
}

Matrix inverse(const Matrix& a) {
  require_square(a);
  std::optional<Matrix> result = solve_all(a, Matrix::identity(a.row_count()));
  if (!result) throw InputError("the matrix is singular");
  return std::move(*result);
}

RationalFunction determinant(const Matrix& a) {
  require_square(a);
  Eliminated reduced = eliminate(a, true);
  return reduced.pivots.size() == a.row_count() ? std::move(reduced.volume) : RationalFunction();
}

}  // namespace oremod
