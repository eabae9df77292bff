#include <oremod/factor/detail/lower_order.hpp>

#include <algorithm>

#include <oremod/ore/modular/detail/approximant.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

/// The search costs the square of this, times the order.
constexpr long most_points = 12'000;

class Guesser {
 public:
  Guesser(const Operator& op, long from, const Vector& state)
      : op_(op), from_(from), sigma_(op_.ring().shift().value()), state_(state) {}

  Guess run(long degree) const {
    long order = op_.order() - 1;
    RandomPoint point = approximant_point();
    Approximants found = fit(order, std::min(points_for(order, degree), most_points), point);
    const long searched = found.least_degree - 1;
    if (found.relations.empty()) return {std::nullopt, searched};
    // The relations of one order are the left multiples of the least, so they count the excess.
    while (order > 1) {
      const long lower = std::max(1L, order - std::max(1L, std::ssize(found.relations) - 1));
      Approximants next;
      for (long d = found.least_degree + 2;
           next.relations.empty() && d <= 4 * (degree + 4) && points_for(lower, d) <= most_points;
           d *= 2) {
        next = fit(lower, points_for(lower, d), point);
        if (found.relations.size() == 1) break;
      }
      if (next.relations.empty()) break;
      order = lower;
      found = std::move(next);
    }
    return {lift(order, found.least_degree), searched};
  }

 private:
  static long points_for(long order, long degree) { return (order + 1) * (degree + 5) + 2; }

  Approximants fit(long order, long count, RandomPoint& point) const {
    const PrimeField& field = point.field();
    point.set(sigma_.variable(), point.value(sigma_.point(from_)));
    std::vector<Words> coefficients;
    for (const RationalFunction& c : op_.coefficients())
      coefficients.push_back(point.shifted_values(c, sigma_, count));
    Words terms;
    for (const RationalFunction& value : state_) terms.push_back(point.value(value));
    for (long t = 0; t < count; ++t) {
      Word sum = 0;
      for (long i = 0; i < op_.order(); ++i)
        sum = field.subtract(sum, field.multiply(coefficients[i][t], terms[t + i]));
      terms.push_back(field.divide(sum, coefficients.back()[t]));
    }
    std::vector<Words> shifts;
    for (long i = 0; i <= order; ++i)
      shifts.emplace_back(terms.begin() + i, terms.begin() + i + count);
    return approximants(point.shifted_values(sigma_.variable(), sigma_, count), shifts, field);
  }

  Operator lift(long order, long degree) const {
    Vector everything = op_.coefficients();
    everything.insert(everything.end(), state_.begin(), state_.end());
    // Values that are 0 on some residue classes tell less at each point.
    long count = points_for(order, degree);
    for (RandomPoint point = approximant_point();
         count < most_points && fit(order, count, point).relations.empty();)
      count += count / 2;
    const std::vector<Polynomial> entries =
        reconstruct(parameters_of(everything, sigma_), [&](RandomPoint& point) {
          Approximants found = fit(order, count, point);
          if (found.relations.empty()) throw Unlucky{};
          return std::move(found.relations.front());
        });
    return primitive_part(
        Operator(op_.ring(), interleaved_polynomials(entries, order + 1, sigma_.variable())));
  }

  const Operator& op_;
  long from_;
  Shift sigma_;
  const Vector& state_;
};

}  // namespace

long highest_degree(long order) {
  return most_points / (order + 1) - 6;
}

Guess guess_lower_order(const Operator& op, long from, const Vector& state, long degree) {
  const Guesser guesser(op, from, state);
  return with_retries([&] { return guesser.run(degree); });
}

}  // namespace oremod::detail
