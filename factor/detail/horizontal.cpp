#include <oremod/factor/detail/horizontal.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/orbits.hpp>
#include <oremod/ore/modular/detail/krylov.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

constexpr long spare_degree = 30;
constexpr std::size_t windows = 3;

/// Of y = A·σ(y): a pole can only appear where A has one, and only end where A⁻¹ has one.
/// Abramov and Barkatou, "Rational solutions of first order linear difference systems" (1998).
Factored universal_denominator(const Factored& forward, const Factored& backward,
                               const Shift& sigma) {
  Factored result = Factored::of_irreducible(sigma.variable(), sigma.q() ? spare_degree / 2 : 0);
  for (const Orbit& orbit : orbits_of(forward * backward, sigma)) {
    const auto prime = [&](long position) { return sigma.move(orbit.base, position); };
    long opened = 0;
    long to_close = 0;
    for (const auto& entry : orbit.exponents) to_close += backward.exponent_of(prime(entry.first));
    for (long j = orbit.exponents.begin()->first; j <= orbit.exponents.rbegin()->first; ++j) {
      opened += forward.exponent_of(prime(j));
      to_close -= backward.exponent_of(prime(j));
      result *= Factored::of_irreducible(prime(j), std::min(opened, to_close));
    }
  }
  return result;
}

/// The polynomial solutions of z = A·σ(z), modulo a prime. A solution is known from its value at
/// one point, and it has low degree if its high divided differences vanish.
class Sweep {
 public:
  Sweep(const Matrix& connection, const Shift& sigma, std::size_t degree, RandomPoint& point)
      : field_(point.field()),
        size_(connection.row_count()),
        length_(degree + 2),
        nodes_(point.shifted_values(sigma.variable(), sigma, degree + 1 + windows)),
        entries_(shifted_entries(connection, sigma, nodes_.size(), point)) {
    for (std::size_t t = 0; t < length_; ++t) {
      Word product = 1;
      for (std::size_t s = 0; s < length_; ++s)
        product = field_.multiply(product, s == t ? 1 : field_.subtract(nodes_[t], nodes_[s]));
      weights_.push_back(field_.inverse(product));
    }
  }

  /// In reduced echelon form, by rising degree, with the entries' coefficients interleaved.
  std::vector<Words> solutions() const {
    ModularEchelon echelon(field_);
    std::vector<std::size_t> kept;
    std::vector<Words> found;
    for (std::size_t j = 0; j < size_; ++j) {
      Words last(size_);
      last[j] = 1;
      const std::optional<Words> relation = echelon.insert(differences(values(last)));
      if (!relation) kept.push_back(j);
      for (std::size_t i = 0; relation && i < kept.size(); ++i) last[kept[i]] = (*relation)[i];
      if (relation) found.push_back(interpolate(values(last)));
    }
    return reduced_echelon(std::move(found), field_);
  }

 private:
  std::vector<Words> values(const Words& last) const {
    checkpoint();
    std::vector<Words> result(nodes_.size(), Words(size_));
    result.back() = last;
    for (std::size_t t = nodes_.size() - 1; t-- > 0;) {
      for (const auto& [i, j, at] : entries_)
        result[t][i] = field_.add(result[t][i], field_.multiply(at[t], result[t + 1][j]));
    }
    return result;
  }

  Words differences(const std::vector<Words>& table) const {
    Words result;
    for (std::size_t offset = 0; offset < windows; ++offset) {
      Words sum(size_);
      for (std::size_t t = 0; t < length_; ++t)
        field_.add_multiple(sum, weights_[t], table[offset + t]);
      result.insert(result.end(), sum.begin(), sum.end());
    }
    return result;
  }

  Words interpolate(const std::vector<Words>& table) const {
    Words result(size_ * nodes_.size());
    for (std::size_t i = 0; i < size_; ++i) {
      Words column;
      for (const Words& row : table) column.push_back(row[i]);
      column = field_.interpolate(nodes_, column);
      for (std::size_t e = 0; e < column.size(); ++e) result[e * size_ + i] = column[e];
    }
    return result;
  }

  PrimeField field_;
  std::size_t size_;
  std::size_t length_;
  Words nodes_;
  std::vector<EntryValues> entries_;
  Words weights_;
};

}  // namespace

std::vector<Vector> horizontal_vectors(const OreModule& module, const Factored& backward,
                                       const HorizontalSearch& search) {
  const Shift& sigma = module.ring().shift().value();
  const Symbol x = sigma.variable();
  const Vector entries = joined(module.connection());
  const Factored denominator =
      universal_denominator(Factored(clear_denominators(entries).denominator), backward, sigma);
  const Matrix cleared = (denominator / sigma(denominator)).expand() * module.connection();
  const std::size_t degree =
      enforce(distance_limit, denominator.degree(x) + spare_degree) + search.extra_degree;
  std::vector<Vector> result;
  with_retries([&] {
    RandomPoint first;
    const std::vector<Words> shapes = Sweep(cleared, sigma, degree, first).solutions();
    if (shapes.size() <= search.known_count) return;
    const std::size_t needed = shapes.empty() ? 0 : shapes.back().size() / module.dimension();
    for (std::size_t i = result.size(); i < shapes.size(); ++i) {
      const std::vector<Polynomial> lifted =
          reconstruct(parameters_of(entries, sigma), [&](RandomPoint& point) {
            std::vector<Words> found = Sweep(cleared, sigma, needed, point).solutions();
            if (found.size() != shapes.size()) throw Unlucky{};
            return std::move(found[i]);
          });
      const ModuleElement y =
          pow(denominator, -1).expand() *
          module.element(interleaved_polynomials(lifted, module.dimension(), x));
      if (y.step() != y) throw Unlucky{};
      result.push_back(y.coordinates());
    }
  });
  return result;
}

}  // namespace oremod::detail
