#include <oremod/factor/detail/newton_polygon.hpp>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/factored.hpp>

namespace oremod::detail {

std::vector<HullSide> lower_hull(const std::map<long, Rational>& heights) {
  std::vector<HullSide> sides;
  for (auto left = heights.begin(); std::next(left) != heights.end();
       left = heights.find(sides.back().indices.back())) {
    HullSide& side = sides.emplace_back();
    for (auto right = std::next(left); right != heights.end(); ++right) {
      const Rational slope = (right->second - left->second) / (right->first - left->first);
      if (side.indices.empty() || slope < side.slope) side = {slope, {left->first}};
      if (slope == side.slope) side.indices.push_back(right->first);
    }
  }
  return sides;
}

std::vector<NewtonEdge> newton_edges(const Operator& a, Place place) {
  const Symbol x = shift_of(a).variable();
  const auto at = [&](long i) -> const Polynomial& { return a.coefficients()[i].numerator(); };
  const auto power = [&](long i) {
    return place == Place::zero ? at(i).valuation(x) : at(i).degree(x);
  };
  const long sign = place == Place::zero ? -1 : 1;
  std::map<long, Rational> heights;
  for (long i = 0; i <= a.order(); ++i) {
    if (!at(i).is_zero()) heights[i] = -sign * power(i);
  }
  std::vector<NewtonEdge> edges;
  for (const auto& [slope, indices] : lower_hull(heights)) {
    edges.push_back({sign * slope, {}});
    for (const long i : indices) edges.back().terms[i] = at(i).coefficient(x, power(i));
  }
  return edges;
}

std::vector<GrowthRate> growth_rates(const Operator& a) {
  const Symbol x = shift_of(a).variable();
  std::vector<GrowthRate> result;
  for (const auto& [slope, terms] : newton_edges(a, Place::infinity)) {
    Polynomial edge;
    for (const auto& [i, c] : terms)
      edge += c * pow(Polynomial(x), (i - terms.begin()->first) / slope.get_den().get_si());
    const Factored factored(edge);
    for (const auto& [factor, times] : factored.factors()) {
      if (factor.contains(x)) result.push_back({slope, factor, times});
    }
  }
  return result;
}

}  // namespace oremod::detail
