#pragma once

#include <map>
#include <mutex>

#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/ore_ring.hpp>

namespace oremod::detail {

/// Normal forms modulo the image of φ(g) = u·∂(g) − w·g, where ∂ is a shift of x or d/dx, on
/// polynomials in x, or on Laurent polynomials in the q-case.
class PolynomialReducer {
 public:
  /// p = Σ coordinates[i]·x^exponents()[i] + φ(preimage).
  struct Result {
    Vector coordinates;
    RationalFunction preimage;
  };

  PolynomialReducer(RationalFunction u, RationalFunction w, Ring ring);

  /// The powers of x that form a basis of the quotient, ascending.
  const std::vector<long>& exponents() const { return exponents_; }
  /// Whether the leading coefficient of φ(xʲ) is linear in j, as where those of a shift cancel.
  bool leading_terms_cancel() const { return cancels_; }

  /// The preimage is left 0 if it is not wanted.
  Result reduce(const RationalFunction& p, bool with_preimage = true) const;
  RationalFunction polynomial(const Vector& coordinates) const;

 private:
  /// x^low·Σ row[i]·xⁱ/denominator.
  struct Image {
    std::vector<Polynomial> row;
    long low;
    Polynomial denominator;
  };

  std::optional<long> exceptional_index(long power) const;
  RationalFunction image_of_power(long index) const;
  const Image& image(long index) const;
  /// Coordinates on `window_`, before the exceptional relations.
  Result reduce_to_window(const RationalFunction& p, bool with_preimage = true) const;
  void apply_relations(Result& result, bool with_preimage = true) const;

  RationalFunction u_;
  RationalFunction w_;
  Ring ring_;
  Symbol x_;
  bool is_laurent_;
  /// φ(xʲ) lies between the powers j + low_ and j + high_. It clears the top power for j ≥ 0, and
  /// the bottom power for j < 0, unless j is exceptional and that coefficient vanishes.
  long low_ = 0;
  long high_ = 0;
  bool cancels_ = false;
  /// The powers that no image clears.
  std::vector<long> window_;
  /// The reduced images of exceptional powers, as 0 ≡ coordinates, with a pivot entry of 1.
  std::vector<std::pair<std::size_t, Result>> relations_;
  std::vector<std::size_t> kept_;
  std::vector<long> exponents_;
  mutable std::mutex mutex_;
  mutable std::map<long, Image> images_;
};

}  // namespace oremod::detail
