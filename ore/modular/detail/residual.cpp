// With the connection P/d and the vector u/e, let w₀ = u and wᵢ₊₁(n) = P(n)·wᵢ(n+1). The residual
// is Σ cᵢ·wᵢ·∏ d(n+j)·∏ e(n+l), over i ≤ j < r, and over l ≤ r other than i.
#include <oremod/ore/modular/detail/residual.hpp>

#include <algorithm>
#include <atomic>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/modular/detail/lane_field.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

class Residual {
 public:
  Residual(const Vector& c, const Matrix& connection, const Vector& v, Symbol x)
      : x_(x), order_(c.size() - 1), size_(v.size()) {
    Vector entries;
    for (std::size_t i = 0; i < size_; ++i) {
      for (const Vector& column : connection.columns()) entries.push_back(column[i]);
    }
    for (const Vector& part : {entries, v, c}) {
      const ClearedVector cleared = clear_denominators(part);
      for (const Polynomial& p : cleared.numerators) append(p);
      append(cleared.denominator);
    }
  }

  std::size_t relation_length() const { return longest(c_row(), order_ + 1); }

  /// More than its degree.
  std::size_t points() const {
    return relation_length() + longest(u_row(), size_) - 1 +
           order_ * (longest(0, u_row()) + longest(e_row(), 1) - 2);
  }

  /// Enough that their product exceeds each coefficient.
  std::size_t primes() const {
    Integer bound = (order_ + 1) * greatest_norm(c_row(), order_ + 1, 0) *
                    greatest_norm(u_row(), size_, order_) * greatest_norm(e_row(), 1, 0);
    for (std::size_t j = 0; j < order_; ++j)
      bound *= size_ * greatest_norm(0, u_row(), j) * greatest_norm(e_row(), 1, j + 1);
    return bit_length(bound) / (prime_bits - 1) + 1;
  }

  bool vanishes(const LaneField& field, std::size_t count) const {
    const LaneVector coefficients = field.from_integers(coefficients_);
    const std::size_t block = std::max<std::size_t>(32, 4 * order_);
    for (std::size_t first = 0; first < count; first += block) {
      checkpoint();
      const std::size_t width = std::min(block, count - first) + order_;
      if (!vanishes_on(field, values(field, coefficients, first, width), width)) return false;
    }
    return true;
  }

 private:
  // The polynomials are P by rows, d, u, e and c.
  std::size_t u_row() const { return size_ * size_ + 1; }
  std::size_t e_row() const { return u_row() + size_; }
  std::size_t c_row() const { return e_row() + 1; }
  std::size_t length(std::size_t row) const { return starts_[row + 1] - starts_[row]; }

  void append(const Polynomial& p) {
    coefficients_.resize(starts_.back() + std::max(0L, p.degree(x_)) + 1);
    for (Monomial& term : terms_of(p, {x_}))
      coefficients_[starts_.back() + term.exponents[0]] = std::move(term.coefficient);
    starts_.push_back(coefficients_.size());
  }

  std::size_t longest(std::size_t first, std::size_t count) const {
    std::size_t most = 0;
    for (std::size_t row = first; row < first + count; ++row) most = std::max(most, length(row));
    return most;
  }

  /// Bounds the total magnitude of each one's coefficients, after a shift.
  Integer greatest_norm(std::size_t first, std::size_t count, std::size_t shift) const {
    Integer most = 0;
    for (std::size_t row = first; row < first + count; ++row) {
      Integer norm = 0;
      for (std::size_t i = starts_[row + 1]; i-- > starts_[row];)
        norm = norm * (shift + 1) + abs(coefficients_[i]);
      most = std::max(most, norm);
    }
    return most;
  }

  /// A row for each polynomial, at `width` integers from `first` on.
  LaneVector values(const LaneField& field, const LaneVector& coefficients, std::size_t first,
                    std::size_t width) const {
    const std::size_t rows = c_row() + order_ + 1;
    LaneVector points;
    for (std::size_t t = 0; t < width; ++t) points.push_back(field.from_word(first + t));
    LaneVector powers(longest(0, rows) * width, field.one());
    for (std::size_t i = width; i < powers.size(); i += width)
      field.multiply(&powers[i], &powers[i - width], points.data(), width);
    LaneVector result(rows * width);
    for (std::size_t row = 0; row < rows; ++row)
      field.dot(&result[row * width], {&coefficients[starts_[row]], 1, 0}, {powers.data(), width},
                length(row), row < c_row() ? width : width - order_);
    return result;
  }

  /// By Horner's rule in the denominators, at all but the last r points.
  bool vanishes_on(const LaneField& field, const LaneVector& table, std::size_t width) const {
    const std::size_t count = width - order_;
    const auto row = [&](std::size_t i) { return &table[i * width]; };
    LaneVector w(row(u_row()), row(e_row()));
    LaneVector next(w.size());
    LaneVector total(size_ * count);
    LaneVector earlier(count, field.one());
    LaneVector weight(count);
    LaneVector scale(count);
    LaneVector term(count);
    for (std::size_t i = 0; i <= order_; ++i) {
      if (i > 0) {
        for (std::size_t l = 0; l < size_; ++l)
          field.dot(&next[l * width], {row(l * size_), width}, {&w[1], width}, size_, width - i);
        std::swap(w, next);
        field.multiply(scale.data(), row(u_row() - 1) + i - 1, row(e_row()) + i, count);
      }
      field.multiply(weight.data(), earlier.data(), row(c_row() + i), count);
      for (std::size_t l = 0; l < size_; ++l) {
        Lanes* sum = &total[l * count];
        field.multiply(sum, sum, scale.data(), count);
        field.multiply(term.data(), weight.data(), &w[l * width], count);
        field.subtract(sum, sum, term.data(), count);
      }
      field.multiply(earlier.data(), earlier.data(), row(e_row()) + i, count);
    }
    field.to_residues(total);
    return std::ranges::all_of(
        total, [](const Lanes& x) { return std::ranges::none_of(x.at, std::identity()); });
  }

  Symbol x_;
  std::size_t order_;
  std::size_t size_;
  std::vector<Integer> coefficients_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace

std::optional<bool> is_relation_by_values(const Vector& c, const Matrix& connection,
                                          const Vector& v, const Shift& sigma) {
  const auto has_parameters = [&](const Vector& f) { return !parameters_of(f, sigma).empty(); };
  if (sigma.q() || c.size() < 4 || has_parameters(v) || has_parameters(c) ||
      std::ranges::any_of(connection.columns(), has_parameters))
    return std::nullopt;
  const Residual residual(c, connection, v, sigma.variable());
  const std::size_t points = residual.points();
  // Far more points than the relation has coefficients mean that exact steps cancel much.
  if (points > 5 * residual.relation_length() + 100) return std::nullopt;
  PrimeSupply supply;
  std::vector<Words> batches((residual.primes() + lane_count - 1) / lane_count);
  for (Words& primes : batches) primes = supply.next();
  std::atomic<bool> holds = true;
  parallel_for(batches.size(), [&](std::size_t i) {
    if (!residual.vanishes(LaneField(batches[i]), points)) holds = false;
  });
  return holds.load();
}

}  // namespace oremod::detail
