#pragma once

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/modular/detail/approximant.hpp>

namespace oremod::detail {

/// Guesses relations Σ cᵢⱼ(n)·aⱼ(n+i) = 0 with polynomial coefficients among some sequences, from
/// their values modulo primes, as in Kauers, "Guessing handbook" (2009). It proves nothing.
struct Guesser {
  /// A fit costs the square of its points, times the number of polynomials.
  static constexpr long most_points = 12'000;

  Shift sigma;
  long from;
  /// Row t has the sequences' values at from + t. The point has the shift's variable at `from`.
  std::function<std::vector<Words>(std::size_t count, RandomPoint& point)> values;
  /// All that the values depend on.
  std::vector<Symbol> parameters = {};
  /// As for approximants().
  std::size_t rounds = 3;

  /// Enough to confirm a relation of this degree with so many polynomials.
  static long points_for(long width, long degree) { return width * (degree + 5) + 2; }

  /// With the shifts up to `order`, at so many indices and one random prime.
  Approximants fit(long order, long count) const;

  /// Up to `most` relations of the least degree, each as its cᵢⱼ with j running fastest. More
  /// indices are taken if these confirm none.
  std::vector<Vector> lift(long order, long count, std::size_t most = 1) const;
};

}  // namespace oremod::detail
