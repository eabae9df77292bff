#include <oremod/factor/detail/lower_order.hpp>

#include <algorithm>

#include <oremod/ore/modular/detail/guesser.hpp>
#include <oremod/ore/modular/detail/krylov.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {

long highest_degree(long order) {
  return Guesser::most_points / (order + 1) - 6;
}

Guess guess_lower_order(const Operator& op, long from, const Vector& state, long degree) {
  const Shift& sigma = op.ring().shift().value();
  const auto values = [&](std::size_t count, RandomPoint& point) {
    std::vector<Words> rows;
    for (const RationalFunction& value : state) rows.push_back({point.value(value)});
    return continued_solutions(std::move(rows), op.coefficients(), sigma, count, point);
  };
  const Guesser guesser{sigma, from, values,
                        parameters_of(joined(op.coefficients(), state), sigma)};
  const auto points = [](long order, long d) { return Guesser::points_for(order + 1, d); };
  return with_retries([&]() -> Guess {
    long order = op.order() - 1;
    Approximants found = guesser.fit(order, std::min(points(order, degree), Guesser::most_points));
    const long searched = found.least_degree - 1;
    if (found.relations.empty()) return {std::nullopt, searched};
    // The relations of one order are the left multiples of the least, so they count the excess.
    while (order > 1) {
      const long lower = std::max(1L, order - std::max(1L, std::ssize(found.relations) - 1));
      Approximants next;
      for (long d = found.least_degree + 2; next.relations.empty() && d <= 4 * (degree + 4) &&
                                            points(lower, d) <= Guesser::most_points;
           d *= 2) {
        next = guesser.fit(lower, points(lower, d));
        if (found.relations.size() == 1) break;
      }
      if (next.relations.empty()) break;
      order = lower;
      found = std::move(next);
    }
    return {
        primitive_part({op.ring(), guesser.lift(order, points(order, found.least_degree)).front()}),
        searched};
  });
}

}  // namespace oremod::detail
