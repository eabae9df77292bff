// With the connection P/d and the vector u/e, let w₀ = u and wᵢ₊₁(n) = P(n)·wᵢ(n+1). The residual
// is Σ cᵢ·wᵢ·∏ d(n+j)·∏ e(n+l), over i ≤ j < r, and over l ≤ r other than i.
#include <oremod/ore/modular/detail/residual.hpp>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <set>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/modular/detail/lane_field.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

class Residual {
 public:
  /// The shift's variable is the first of the symbols.
  Residual(const Vector& c, const Vector& entries, const Vector& v, std::vector<Symbol> symbols)
      : symbols_(std::move(symbols)), order_(c.size() - 1), size_(v.size()) {
    for (const Vector* part : {&entries, &v, &c}) {
      ClearedVector cleared = clear_denominators(*part);
      std::ranges::move(cleared.numerators, std::back_inserter(polynomials_));
      polynomials_.push_back(std::move(cleared.denominator));
    }
    for (std::size_t i = 0; i <= symbols_.size(); ++i) {
      degrees_.push_back(degree(i, c_row(), order_ + 1) + degree(i, u_row(), size_) +
                         order_ * (degree(i, 0, u_row()) + degree(i, e_row(), 1)));
    }
  }

  /// A degree far above the relation's means that exact steps cancel much. The points multiply
  /// with each symbol, and exact products do not to the same extent.
  bool repays() const {
    double excess = 1;
    for (std::size_t i = 0; i < symbols_.size(); ++i)
      excess *=
          static_cast<double>(degrees_[i] + 1) /
          static_cast<double>(degree(i, c_row(), order_ + 1) + (symbols_.size() == 1 ? 20 : 1));
    return excess <= (symbols_.size() == 1 ? 5 : 12);
  }

  bool vanishes() {
    for (const Polynomial& p : std::exchange(polynomials_, {})) append(p);
    std::vector<Words> settings;
    Words setting;
    add_settings(settings, setting, degrees_.back());
    PrimeSupply supply;
    std::atomic<bool> holds = true;
    std::vector<Words> batches((prime_count() + lane_count - 1) / lane_count);
    for (Words& primes : batches) primes = supply.next();
    parallel_for(batches.size(), [&](std::size_t batch) {
      const LaneField field(batches[batch]);
      const LaneVector coefficients = field.from_integers(coefficients_);
      parallel_for(settings.size(), [&](std::size_t i) {
        const Word used = std::accumulate(settings[i].begin(), settings[i].end(), Word{0});
        if (!vanishes_on_line(field, slices(field, coefficients, settings[i]),
                              std::min(degrees_[0], degrees_.back() - used) + 1))
          holds = false;
      });
    });
    return holds;
  }

 private:
  // The polynomials are P by rows, d, u, e and c. Each is a slice for each power of n.
  std::size_t u_row() const { return size_ * size_ + 1; }
  std::size_t e_row() const { return u_row() + size_; }
  std::size_t c_row() const { return e_row() + 1; }
  std::size_t length(std::size_t row) const { return starts_[row + 1] - starts_[row]; }

  /// The greatest among some rows, in one symbol or, past the last symbol, in all.
  std::size_t degree(std::size_t symbol, std::size_t first, std::size_t count) const {
    long most = 0;
    for (const Polynomial& p : std::span(polynomials_).subspan(first, count))
      most =
          std::max(most, symbol < symbols_.size() ? p.degree(symbols_[symbol]) : p.total_degree());
    return most;
  }

  void append(const Polynomial& p) {
    const std::vector<Polynomial> parts = p.coefficients(symbols_[0]);
    for (const Polynomial& part : parts) {
      for (Monomial& term : terms_of(part, symbols_)) {
        coefficients_.push_back(std::move(term.coefficient));
        term_monomials_.push_back(
            monomials_.try_emplace(std::move(term.exponents), monomials_.size()).first->second);
      }
      first_terms_.push_back(coefficients_.size());
    }
    starts_.push_back(first_terms_.size() - 1);
    longest_ = std::max(longest_, parts.size());
  }

  /// A polynomial is 0 if it vanishes at every exponent vector that its degrees allow.
  void add_settings(std::vector<Words>& all, Words& setting, std::size_t room) const {
    if (setting.size() + 1 == symbols_.size()) return all.push_back(setting);
    const std::size_t most = std::min(room, degrees_[setting.size() + 1]);
    for (setting.push_back(0); setting.back() <= most; ++setting.back())
      add_settings(all, setting, room - setting.back());
    setting.pop_back();
  }

  /// Bounds the total magnitude of each one's coefficients, after a shift.
  Integer greatest_norm(std::size_t first, std::size_t count, std::size_t shift) const {
    Integer most = 0;
    for (std::size_t row = first; row < first + count; ++row) {
      Integer norm = 0;
      for (std::size_t i = starts_[row + 1]; i-- > starts_[row];) {
        norm *= shift + 1;
        for (std::size_t t = first_terms_[i]; t < first_terms_[i + 1]; ++t)
          norm += abs(coefficients_[t]);
      }
      most = std::max(most, norm);
    }
    return most;
  }

  /// Enough that their product exceeds each coefficient.
  std::size_t prime_count() const {
    Integer bound = (order_ + 1) * greatest_norm(c_row(), order_ + 1, 0) *
                    greatest_norm(u_row(), size_, order_) * greatest_norm(e_row(), 1, 0);
    for (std::size_t j = 0; j < order_; ++j)
      bound *= size_ * greatest_norm(0, u_row(), j) * greatest_norm(e_row(), 1, j + 1);
    return bit_length(bound) / (prime_bits - 1) + 1;
  }

  /// With the parameters at these values.
  LaneVector slices(const LaneField& field, const LaneVector& coefficients,
                    const Words& setting) const {
    std::vector<LaneVector> powers(setting.size(), {field.one()});
    LaneVector monomials(monomials_.size(), field.one());
    for (const auto& [exponents, index] : monomials_) {
      for (std::size_t s = 0; s < setting.size(); ++s) {
        while (std::ssize(powers[s]) <= exponents[s + 1])
          powers[s].push_back(field.multiply(powers[s].back(), field.from_word(setting[s])));
        monomials[index] = field.multiply(monomials[index], powers[s][exponents[s + 1]]);
      }
    }
    LaneVector result(first_terms_.size() - 1);
    LaneVector gathered(monomials.size());
    for (std::size_t i = 0; i < result.size(); ++i) {
      const std::size_t terms = first_terms_[i + 1] - first_terms_[i];
      for (std::size_t t = 0; t < terms; ++t)
        gathered[t] = monomials[term_monomials_[first_terms_[i] + t]];
      field.dot(&result[i], {coefficients.data() + first_terms_[i], 1}, {gathered.data(), 1}, terms,
                1);
    }
    return result;
  }

  bool vanishes_on_line(const LaneField& field, const LaneVector& coefficients,
                        std::size_t count) const {
    const std::size_t block = std::max<std::size_t>(32, 4 * order_);
    for (std::size_t first = 0; first < count; first += block) {
      checkpoint();
      const std::size_t width = std::min(block, count - first) + order_;
      if (!vanishes_on(field, values(field, coefficients, first, width), width)) return false;
    }
    return true;
  }

  /// A row for each polynomial, at `width` integers from `first` on.
  LaneVector values(const LaneField& field, const LaneVector& coefficients, std::size_t first,
                    std::size_t width) const {
    const std::size_t rows = c_row() + order_ + 1;
    LaneVector points;
    for (std::size_t t = 0; t < width; ++t) points.push_back(field.from_word(first + t));
    LaneVector powers(longest_ * width, field.one());
    for (std::size_t i = width; i < powers.size(); i += width)
      field.multiply(&powers[i], &powers[i - width], points.data(), width);
    LaneVector result(rows * width);
    for (std::size_t row = 0; row < rows; ++row)
      field.dot(&result[row * width], {coefficients.data() + starts_[row], 1, 0},
                {powers.data(), width}, length(row), row < c_row() ? width : width - order_);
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

  std::vector<Symbol> symbols_;
  std::size_t order_;
  std::size_t size_;
  std::vector<Polynomial> polynomials_;
  /// Bounds for the residual: in each symbol, and then in all.
  std::vector<std::size_t> degrees_;
  /// The first slice of each polynomial, and the first term of each slice.
  std::vector<std::size_t> starts_{0};
  std::vector<std::size_t> first_terms_{0};
  std::size_t longest_ = 1;
  std::vector<Integer> coefficients_;
  std::vector<std::size_t> term_monomials_;
  std::map<std::vector<long>, std::size_t> monomials_;
};

}  // namespace

std::optional<bool> is_relation_by_values(const Vector& c, const Matrix& connection,
                                          const Vector& v, const Shift& sigma) {
  if (sigma.q() || c.size() < 4) return std::nullopt;
  Vector entries;
  for (std::size_t i = 0; i < v.size(); ++i) {
    for (const Vector& column : connection.columns()) entries.push_back(column[i]);
  }
  std::set<Symbol> parameters;
  for (const Vector* part : {&c, &std::as_const(entries), &v})
    std::ranges::copy(parameters_of(*part, sigma), std::inserter(parameters, parameters.end()));
  std::vector<Symbol> symbols{sigma.variable()};
  symbols.insert(symbols.end(), parameters.begin(), parameters.end());
  Residual residual(c, entries, v, std::move(symbols));
  return residual.repays() ? std::optional(residual.vanishes()) : std::nullopt;
}

}  // namespace oremod::detail
