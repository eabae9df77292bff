#pragma once

// Proved bounds on the solutions of a recurrence whose last coefficient has the highest degree.
//
// With χ its characteristic polynomial, the values χ(S)/(S−ρ)ⁱ of a solution, for each root ρ and i
// up to its multiplicity, are coordinates in which a step is a Jordan matrix plus O(1/k).

#include <oremod/ore/arith/detail/ball.hpp>
#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

class Spectrum {
 public:
  struct Root {
    Ball value;
    long multiplicity;
    /// The sign of |ρ| − 1.
    int side;
    /// Irreducible, in unknown().
    Polynomial factor;
  };

  /// Throws Unsupported if the roots cannot be told apart, or from the unit circle.
  Spectrum(const Vector& coefficients, Symbol k);

  static Symbol unknown() { return Symbol("<x>"); }
  const std::vector<Root>& roots() const { return roots_; }
  /// Whether the solutions for a root are ρᵏ·kᵅ·log(k)ʲ, with no factor such as exp(√k).
  bool is_regular(const Root& root) const;
  /// A polynomial in unknown() that has those α among its roots.
  RationalFunction exponents(const Root& root) const;

  /// |t(k)| ≤ size·(k/n)^power for all k ≥ n.
  struct PowerBound {
    Ball size;
    Ball power;
  };
  /// From the values at n, n+1, …. No root may lie outside the unit circle, and those on it must be
  /// regular. The bound is not finite if n is too small.
  PowerBound power_bound(const std::vector<Ball>& state, long n) const;

  /// Whether those values show that the solution stays above c·Rᵏ for some R > rate.
  bool outgrows(const std::vector<Ball>& state, long n, long rate) const;

 private:
  /// For each root, what its coordinate i + 1 is multiplied by, relative to coordinate i.
  using Weights = std::vector<Ball>;

  /// The greatest of a root's weighted coordinates, as its lower and its upper bound.
  std::pair<Ball, Ball> magnitude(const Root& root, const Ball& weight,
                                  const std::vector<Ball>& state) const;
  /// A bound on p(S) of a solution whose weighted coordinates are 1 at most. On the unit circle,
  /// those past `known` do not occur.
  Ball norm(const std::vector<Ball>& p, const Weights& weights, long known) const;
  /// A bound on k times the O(1/k), for all k ≥ n.
  Ball disturbance(const Weights& weights, long n, bool is_regular_case) const;

  /// The coefficient of k^(degree − j) in the operator, as a polynomial in unknown().
  Vector levels_;
  long bits_ = 0;
  std::vector<Ball> characteristic_;
  /// Of the last coefficient, and of the operator less that times χ, from the highest power down.
  std::vector<Ball> last_;
  std::vector<std::vector<Ball>> rests_;
  std::vector<Root> roots_;
};

}  // namespace oremod::detail
