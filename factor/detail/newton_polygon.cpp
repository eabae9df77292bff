#include <oremod/factor/detail/newton_polygon.hpp>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/factored.hpp>

namespace oremod::detail {

std::vector<GrowthRate> growth_rates(const Operator& a) {
  const Symbol x = shift_of(a).variable();
  const auto at = [&](long i) -> const Polynomial& { return a.coefficients()[i].numerator(); };
  std::vector<GrowthRate> result;
  long left = 0;
  while (at(left).is_zero()) ++left;
  while (left < a.order()) {
    const auto slope_to = [&](long i) {
      return fraction(at(left).degree(x) - at(i).degree(x), i - left);
    };
    long right = a.order();
    for (long i = a.order() - 1; i > left; --i) {
      if (!at(i).is_zero() && slope_to(i) < slope_to(right)) right = i;
    }
    const Rational slope = slope_to(right);
    std::vector<Polynomial> edge{at(left).leading_coefficient(x)};
    for (long i = left + slope.get_den().get_si(); i <= right; i += slope.get_den().get_si())
      edge.push_back(at(i).is_zero() || slope_to(i) != slope ? 0 : at(i).leading_coefficient(x));
    const Factored factored(Polynomial::from_coefficients(edge, x));
    for (const auto& [factor, times] : factored.factors()) {
      if (factor.contains(x)) result.push_back({slope, factor, times});
    }
    left = right;
  }
  return result;
}

}  // namespace oremod::detail
