// With x = qⁿ, the minors of a right factor's solutions are h·z, as for an ordinary shift. A
// solution whose quotient is λ·xˢ at x = ∞ or x = 0 brings the power v(λ) of x there, where v is
// the order in q. So the highest less the lowest power in z is at most the sum of v(λ) at ∞, less
// that at 0, plus v of the zeros of h's quotient, less v of its poles. Newton polygons give all
// those orders, and nothing is factored.

#include <array>
#include <numeric>

#include <oremod/factor/detail/degree_bound.hpp>
#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/factor/detail/newton_polygon.hpp>

namespace oremod::detail {
namespace {

/// Heights by rising index.
using Heights = std::map<long, Rational>;

/// For each step of the lower hull, by how much it falls: the orders of a polynomial's roots.
std::vector<Rational> falls(const Heights& heights) {
  std::vector<Rational> result;
  for (const auto& [slope, indices] : lower_hull(heights))
    result.insert(result.end(), indices.back() - indices.front(), -slope);
  return result;
}

std::vector<Rational> root_orders(const Polynomial& p, const Shift& sigma) {
  Heights heights;
  long power = 0;
  for (const Polynomial& c : p.coefficients(sigma.variable())) {
    if (!c.is_zero()) heights[power] = c.valuation(*sigma.q());
    ++power;
  }
  return falls(heights);
}

/// The s and v(λ) of all solutions at ∞ for the sign 1, and their negatives at 0 for the sign −1.
std::pair<std::vector<Rational>, std::vector<Rational>> solutions_at(const Operator& a, long sign) {
  std::vector<Rational> slopes;
  std::vector<Rational> values;
  for (const auto& [slope, terms] : newton_edges(a, sign > 0 ? Place::infinity : Place::zero)) {
    Heights edge;
    for (const auto& [i, c] : terms)
      edge[i] = c.valuation(*shift_of(a).q()) + slope * (i * (i - 1) / 2);
    for (const Rational& order : falls(edge)) values.emplace_back(sign * order);
    slopes.resize(values.size(), sign * slope);
  }
  return {slopes, values};
}

}  // namespace

// The zeros less the poles of the quotient are as many as the slopes say. So each t gives a bound
// in which every zero and pole counts t less, and the solutions make up for it.
long q_degree_bound(const Operator& a) {
  const std::array ends{solutions_at(a, 1), solutions_at(a, -1)};
  const auto zeros = root_orders(a.coefficients().front().numerator(), shift_of(a));
  const auto poles = root_orders(a.leading_coefficient().numerator(), shift_of(a));
  Integer bound = -1;
  for (long size = 1; size < a.order(); ++size) {
    const auto bound_at = [&](long t) {
      Rational total;
      for (const Rational& order : zeros) total += order > t ? Rational(order - t) : 0;
      for (const Rational& order : poles) total += order < t ? Rational(t - order) : 0;
      for (auto [slopes, values] : ends) {
        for (std::size_t i = 0; i < values.size(); ++i) values[i] += slopes[i] * t;
        std::ranges::sort(values, std::greater());
        total += std::accumulate(values.begin(), values.begin() + size,
                                 most_added_by_shifts(slopes, size));
      }
      return total;
    };
    // It is convex in t. Once it is negative, there is no factor of this order.
    long t = 0;
    for (const long step : {-1, 1}) {
      while (bound_at(t) >= 0 && bound_at(t + step) < bound_at(t)) t += step;
    }
    bound = std::max(bound, round_down(bound_at(t)));
  }
  return bound.get_si();
}

}  // namespace oremod::detail
