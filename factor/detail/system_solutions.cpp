#include <oremod/factor/detail/system_solutions.hpp>

#include <algorithm>
#include <array>
#include <limits>

#include <oremod/factor/detail/connection_limit.hpp>
#include <oremod/factor/detail/field_series.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_matrix.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {

using SeriesRow = std::vector<FieldSeries>;

/// The part of a system v(n+1) = A(n)·v(n) that belongs to one eigenvalue ρ of its limit: the
/// series with A(n)·T(n) = T(n+1)·B(n) and B(∞) = ρ. This is the splitting lemma, as in Barkatou,
/// "On the reduction of linear systems of difference equations" (1989).
class Splitting {
 public:
  /// `steps` is the series of A, and `others` has the limit's other factors.
  Splitting(const std::vector<Matrix>& steps, const Growth& growth, const Polynomial& others)
      : steps_(steps),
        field_(growth.bases),
        scale_(-inverse_modulo(reduced((growth.bases * others).derivative(r_)), field_, r_)) {
    const std::size_t size = steps[0].row_count();
    const RationalFunction denominator = clear_denominators(joined(steps[0])).denominator;
    limit_ = denominator * steps[0];
    Vector c = coefficients_in(growth.bases * others, r_);
    for (ClearedVector& own : differences_) {
      Vector weights;
      for (const RationalFunction& each : c)
        weights.push_back(each / pow(denominator, std::ssize(weights)));
      own = clear_denominators(weights);
      for (std::size_t i = c.size(); i-- > 2;) c[i - 1] = reduced(c[i - 1] + c[i] * r_);
      if (!c.empty()) c.erase(c.begin());
    }
    std::vector<Vector> basis;
    for (std::size_t j = 0; j < size && std::ssize(basis) < growth.multiplicity; ++j) {
      const Matrix unit = Matrix::from_columns(size, {unit_vector(size, j)});
      if (!is_zero(joined(at_limit(differences_[0], unit))))
        throw Unsupported("the limit of the connection is not semisimple");
      insert(basis, at_limit(differences_[1], unit).columns()[0]);
    }
    embedding_ = {Matrix::from_columns(size, std::move(basis))};
    shifted_ = embedding_;
    local_ = {reduced(RationalFunction(r_) * Matrix::identity(pivots_.size()))};
  }

  void extend_to(std::size_t length) {
    while (embedding_.size() < length) add_term();
  }

  /// B/ρ, by columns.
  std::vector<SeriesRow> local_step() const {
    const RationalFunction scale = inverse_modulo(reduced(r_), field_, r_);
    std::vector<SeriesRow> columns(pivots_.size());
    for (std::size_t j = 0; j < columns.size(); ++j) {
      for (std::size_t i = 0; i < columns.size(); ++i) {
        Vector c;
        for (const Matrix& term : local_) c.push_back(term(i, j) * scale);
        columns[j].emplace_back(field_, 0, std::move(c));
      }
    }
    return columns;
  }

  /// The series of a row times T.
  SeriesRow local_output(const std::vector<Matrix>& outputs) const {
    std::vector<Vector> entries(pivots_.size(), Vector(embedding_.size()));
    for (std::size_t t = 0; t < embedding_.size(); ++t) {
      const Matrix term = convolution(outputs, embedding_, t, 0);
      for (std::size_t j = 0; j < entries.size(); ++j) entries[j][t] = term(0, j);
    }
    SeriesRow row;
    for (Vector& entry : entries) row.emplace_back(field_, 0, std::move(entry));
    return row;
  }

 private:
  RationalFunction reduced(const RationalFunction& f) const { return remainder(f, field_, r_); }

  Matrix reduced(const Matrix& a) const {
    std::vector<Vector> columns = a.columns();
    parallel_for(columns.size() * a.row_count(), [&](std::size_t i) {
      RationalFunction& entry = columns[i / a.row_count()][i % a.row_count()];
      entry = reduced(entry);
    });
    return Matrix::from_columns(a.row_count(), std::move(columns));
  }

  /// The sum of a[i]·b[t − i] over i from `first` on, as far as both are known.
  static Matrix convolution(const std::vector<Matrix>& a, const std::vector<Matrix>& b,
                            std::size_t t, std::size_t first) {
    std::vector<Vector> left;
    std::vector<Vector> right;
    for (std::size_t i = first; i <= t && i < a.size(); ++i) {
      if (t - i >= b.size()) continue;
      left.insert(left.end(), a[i].columns().begin(), a[i].columns().end());
      const Matrix rows = b[t - i].transposed();
      right.insert(right.end(), rows.columns().begin(), rows.columns().end());
    }
    return Matrix::from_columns(a[0].row_count(), std::move(left)) *
           Matrix::from_columns(b[0].column_count(), std::move(right)).transposed();
  }

  /// A polynomial in `limit_`, applied to some columns. No fraction occurs before the end.
  Matrix at_limit(const ClearedVector& polynomial, const Matrix& columns) const {
    const std::size_t size = columns.row_count();
    std::vector<Vector> result(columns.column_count(), Vector(size));
    parallel_for(result.size(), [&](std::size_t j) {
      const ClearedVector own = clear_denominators(columns.columns()[j]);
      std::vector<Matrix> powers{
          Matrix::from_columns(size, {{own.numerators.begin(), own.numerators.end()}})};
      while (powers.size() < polynomial.numerators.size()) powers.push_back(limit_ * powers.back());
      parallel_for(size, [&](std::size_t i) {
        Polynomial total;
        for (std::size_t e = 0; e < polynomial.numerators.size(); ++e)
          total += polynomial.numerators[e] * powers[e](i, 0).numerator();
        result[j][i] = reduced(total) / (polynomial.denominator * own.denominator);
      });
    });
    return Matrix::from_columns(size, std::move(result));
  }

  /// Extends a basis that is the identity on the pivots.
  void insert(std::vector<Vector>& basis, Vector v) {
    const auto subtract = [&](Vector& from, std::size_t pivot, const Vector& w) {
      add_multiple(from, -from[pivot], w);
      for (RationalFunction& entry : from) entry = reduced(entry);
    };
    for (std::size_t i = 0; i < basis.size(); ++i) subtract(v, pivots_[i], basis[i]);
    const std::size_t pivot = std::ranges::find_if_not(v, &RationalFunction::is_zero) - v.begin();
    if (pivot == v.size()) return;
    const RationalFunction scale = inverse_modulo(v[pivot], field_, r_);
    for (RationalFunction& entry : v) entry = reduced(entry * scale);
    for (Vector& other : basis) subtract(other, pivot, v);
    basis.push_back(std::move(v));
    pivots_.push_back(pivot);
  }

  // Term t asks (A₀ − ρ)·Tₜ − T₀·Bₜ = gap. Tₜ is 0 on the pivots, which keeps its numbers small.
  void add_term() {
    const std::size_t t = embedding_.size();
    Matrix moved(embedding_[0].row_count(), pivots_.size());
    for (std::size_t i = 1; i < t; ++i)
      moved =
          moved + RationalFunction(shift_coefficient(static_cast<long>(i), static_cast<long>(t))) *
                      embedding_[i];
    shifted_.push_back(moved);
    const Matrix gap = reduced(convolution(shifted_, local_, t, 1) +
                               RationalFunction(-1) * convolution(steps_, embedding_, t, 1));
    const Matrix solution = at_limit(differences_[2], gap);
    const Matrix term =
        reduced(scale_ * reduced(solution +
                                 RationalFunction(-1) * (embedding_[0] * solution.rows(pivots_))));
    local_.push_back(steps_[0].rows(pivots_) * term + RationalFunction(-1) * gap.rows(pivots_));
    shifted_.back() = moved + term;
    embedding_.push_back(term);
  }

  const std::vector<Matrix>& steps_;
  Symbol r_ = field_generator();
  Polynomial field_;
  RationalFunction scale_;
  /// A multiple of A₀ with integer entries.
  Matrix limit_;
  /// Let χ kill A₀, and have ρ as a simple root. These are χ(A₀), χ[A₀, ρ] and χ[A₀, ρ, ρ], as
  /// polynomials in that multiple. The second leads to the eigenspace, and the third is
  /// −χ′(ρ)/(A₀ − ρ) modulo that.
  std::array<ClearedVector, 3> differences_;
  std::vector<std::size_t> pivots_;
  /// The series of T(n), of T(n+1) and of B(n).
  std::vector<Matrix> embedding_;
  std::vector<Matrix> shifted_;
  std::vector<Matrix> local_;
};

namespace {

/// The first relation Δʳ + Σ qⱼ·Δʲ among the differences of output·y, where y(n+1) = step·y(n). A
/// row counts as 0 if it is so as far as it is known.
SeriesRow difference_relation(SeriesRow output, const std::vector<SeriesRow>& step,
                              const Polynomial& field) {
  const std::size_t size = output.size();
  const std::size_t length = step[0][0].precision() + size + 1;
  const auto constant = [&](long value) {
    return FieldSeries(field, 0, scaled(value, unit_vector(2 * length, 0)));
  };
  // Each row is followed by its weights, and is 1 at its pivot, where its valuation is least.
  std::vector<std::pair<std::size_t, SeriesRow>> rows;
  while (true) {
    SeriesRow row = output;
    for (std::size_t j = 0; j <= size; ++j) row.push_back(constant(j == rows.size() ? 1 : 0));
    for (const auto& [pivot, other] : rows) {
      const FieldSeries multiple = row[pivot];
      for (std::size_t j = 0; j < size + rows.size(); ++j) row[j] = row[j] - multiple * other[j];
    }
    std::optional<std::size_t> pivot;
    for (std::size_t j = 0; j < size; ++j) {
      if (!row[j].may_be_zero() && (!pivot || row[j].valuation() < row[*pivot].valuation()))
        pivot = j;
    }
    if (!pivot)
      return {row.begin() + static_cast<long>(size),
              row.begin() + static_cast<long>(size + rows.size())};
    const FieldSeries scale = row[*pivot].inverse();
    for (FieldSeries& entry : row) entry = entry * scale;
    rows.emplace_back(*pivot, std::move(row));
    SeriesRow moved;
    std::ranges::transform(output, std::back_inserter(moved), &FieldSeries::shifted);
    for (std::size_t j = 0; j < size; ++j) {
      FieldSeries total = moved[0] * step[j][0];
      for (std::size_t i = 1; i < size; ++i) total = total + moved[i] * step[j][i];
      output[j] = total - output[j];
    }
  }
}

/// The series of the coefficients of the shifts in such a relation.
std::vector<Vector> in_shifts(const SeriesRow& relation, long length) {
  const long order = std::ssize(relation);
  std::vector<Vector> terms(order + 1, Vector(length));
  for (long j = 0; j <= order; ++j) {
    for (long i = 0; i <= j; ++i) {
      const Integer weight = shift_coefficient(-j, i - j) * ((j - i) % 2 == 0 ? 1 : -1);
      for (long t = 0; t < length; ++t)
        terms[i][t] += (j < order ? relation[j][t] : RationalFunction(t == 0 ? 1 : 0)) * weight;
    }
  }
  return terms;
}

}  // namespace

SystemSolutions::SystemSolutions(ModuleElement element) : element_(std::move(element)) {
  const OreModule& module = element_.module();
  const Symbol n = module.ring().shift()->variable();
  long lowest = 0;
  for (const RationalFunction& entry : joined(module.connection())) {
    if (!entry.is_zero()) lowest = std::min(lowest, degree_in(entry, n));
  }
  while (!limit_weights(module, power_)) ++power_;
  while (power_ > lowest && limit_weights(module, power_ - 1)) --power_;
  // Weights that start from the output hide the least of a solution from it.
  std::vector<long> least;
  for (const RationalFunction& c : element_.coordinates())
    least.push_back(c.is_zero() ? std::numeric_limits<int>::min() : degree_in(c, n));
  weights_ = limit_weights(module, power_, std::move(least)).value();
  expand_to(1);
  for (const auto& [factor, times] :
       irreducible_factors(characteristic_polynomial(steps_[0], field_generator())).second)
    growths_.push_back({power_, factor, times});
}

SystemSolutions::~SystemSolutions() = default;

void SystemSolutions::expand_to(std::size_t length) {
  steps_ = connection_series(element_.module(), weights_, power_, length);
  for (Matrix& term : steps_) term = term.transposed();
  outputs_.assign(length, Matrix(1, weights_.size()));
  for (std::size_t i = 0; i < weights_.size(); ++i) {
    const std::vector<Rational> c =
        series_at_infinity(element_.coordinates()[i], element_.module().ring().shift()->variable(),
                           -weights_[i], 0, length);
    for (std::size_t t = 0; t < length; ++t) outputs_[t](0, i) = c[t];
  }
}

// Cancellation costs precision, so the series grow until the relation is known deep enough.
std::vector<FormalSolution> SystemSolutions::operator()(const Growth& growth, long depth) {
  if (growth.bases == field_generator())
    throw Unsupported("the limit of the connection is singular");
  std::unique_ptr<Splitting>& splitting = splittings_[growth.bases];
  if (!splitting) {
    Polynomial others = 1;
    for (const Growth& each : growths_)
      others *= each.bases == growth.bases ? 1 : pow(each.bases, each.multiplicity);
    splitting = std::make_unique<Splitting>(steps_, growth, others);
  }
  // A solution that the output does not show in so many terms is taken as absent. If it is not,
  // no fit settles.
  const long hidden = 2 * std::ssize(weights_) + growth.multiplicity + 2;
  for (long length = depth + growth.multiplicity + 1;;) {
    if (std::ssize(steps_) < enforce(dimension_limit, length)) expand_to(length + 8);
    splitting->extend_to(length);
    const SeriesRow relation = difference_relation(splitting->local_output(outputs_),
                                                   splitting->local_step(), growth.bases);
    const long order = std::ssize(relation);
    long missing =
        order < growth.multiplicity ? std::min(growth.multiplicity, hidden + order - length) : 0;
    for (long j = 0; j < order; ++j)
      missing = std::max(missing, order - j + depth + 1 - relation[j].precision());
    if (missing <= 0)
      return order == 0 ? std::vector<FormalSolution>()
                        : regular_solutions(in_shifts(relation, depth + order + 2), growth, depth);
    length += missing;
  }
}

}  // namespace oremod::detail
