#include <oremod/sequences/detail/spectrum_bounds.hpp>

#include <algorithm>
#include <limits>

#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>

namespace oremod::detail {
namespace {

using Balls = std::vector<Ball>;
constexpr long all_coordinates = std::numeric_limits<long>::max();

/// Divides by x − root, and returns the remainder.
Ball deflate(Balls& p, const Ball& root) {
  if (p.empty()) return {};
  for (std::size_t i = p.size() - 1; i-- > 0;) p[i] = p[i] + p[i + 1] * root;
  Ball remainder = std::move(p.front());
  p.erase(p.begin());
  return remainder;
}

/// Of two exact numbers. One that is not finite wins.
Ball greater(const Ball& a, const Ball& b) {
  return a < b || !b.is_finite() ? b : a;
}

// The roots of a real polynomial that is its own reverse come in pairs ρ and 1/ρ̄.
std::optional<int> side_of(const Ball& root, const Balls& all, const Polynomial& factor) {
  const Symbol x = Spectrum::unknown();
  if (root.abs() < 1) return -1;
  if (Ball(1) < root.abs()) return 1;
  const std::vector<Polynomial> c = factor.coefficients(x);
  if (c.size() == 2) return compare_modulus_to_one({c[0], c[1]});
  const auto mirrors = [&](const Ball& other) {
    return (other * root.conjugate() - 1).may_be_zero();
  };
  if (std::ranges::equal(c, std::vector(c.rbegin(), c.rend())) &&
      std::ranges::all_of(balls_of(factor, x, root.bits()), &Ball::is_real) &&
      std::ranges::count_if(all, mirrors) == 1 && mirrors(root))
    return 0;
  return std::nullopt;
}

std::optional<std::vector<Spectrum::Root>> roots_at(
    const std::vector<std::pair<Polynomial, long>>& factors, long bits) {
  std::vector<Spectrum::Root> result;
  for (const auto& [factor, times] : factors) {
    const std::optional<Balls> own = Ball::roots(balls_of(factor, Spectrum::unknown(), bits));
    if (!own) return std::nullopt;
    for (const Ball& root : *own) {
      const std::optional<int> side = side_of(root, *own, factor);
      const auto meets = [&](const Spectrum::Root& other) {
        return (other.value - root).may_be_zero();
      };
      if (!side || std::ranges::any_of(result, meets)) return std::nullopt;
      result.push_back({root, times, *side, factor});
    }
  }
  return result;
}

}  // namespace

Spectrum::Spectrum(const Vector& coefficients, Symbol k) {
  const Symbol x = unknown();
  std::vector<Polynomial> numerators;
  for (const RationalFunction& c : coefficients) numerators.push_back(c.numerator());
  levels_ = coefficients_in(Polynomial::from_coefficients(numerators, x), k);
  std::ranges::reverse(levels_);
  const auto factors = factors_in(levels_[0], x);
  for (const long bits : trial_precisions) {
    auto found = roots_at(factors, 4 * bits + 2 * levels_[0].numerator().height());
    if (!found) continue;
    roots_ = std::move(*found);
    bits_ = roots_.front().value.bits();
    break;
  }
  if (roots_.empty())
    throw Unsupported("the growth rates of its terms cannot be told from each other, or from 1");
  const long order = std::ssize(coefficients) - 1;
  const RationalFunction monic = levels_[0] / levels_[0].numerator().coefficient(x, order);
  characteristic_ = balls_of(monic, x, bits_);
  for (const RationalFunction& level : levels_) {
    const Polynomial last = level.numerator().coefficient(x, order);
    last_.push_back(ball_of(last, bits_));
    rests_.push_back(balls_of(level - monic * last, x, bits_));
  }
}

bool Spectrum::is_regular(const Root& root) const {
  for (long j = 1; j < std::min(root.multiplicity, std::ssize(levels_)); ++j) {
    const Polynomial power = pow(root.factor, root.multiplicity - j);
    if (vanishes(remainder(levels_[j], power, unknown())) != Truth::yes) return false;
  }
  return true;
}

RationalFunction Spectrum::exponents(const Root& root) const {
  const Symbol x = unknown();
  const Symbol alpha("<alpha>");
  RationalFunction indicial;
  RationalFunction weight = 1;
  for (long l = 0; l <= root.multiplicity; ++l) {
    const long j = root.multiplicity - l;
    RationalFunction level = j < std::ssize(levels_) ? levels_[j] : 0;
    for (long i = 0; i < l; ++i) level = level.derivative(x);
    indicial += weight * level;
    weight *= (RationalFunction(alpha) - l) * x / (l + 1);
  }
  indicial = simplified(remainder(indicial, root.factor, x));
  const RationalFunction norm = inverse_modulo(indicial, root.factor, x).denominator();
  return simplified(norm).substitute(alpha, x);
}

std::pair<Ball, Ball> Spectrum::magnitude(const Root& root, const Ball& weight,
                                          const Balls& state) const {
  std::pair<Ball, Ball> result;
  Balls p = characteristic_;
  Ball scale = 1;
  for (long i = 0; i < root.multiplicity; ++i, scale = scale * weight) {
    deflate(p, root.value);
    Ball coordinate;
    for (std::size_t j = 0; j < p.size(); ++j) coordinate = coordinate + p[j] * state[j];
    result = {greater(result.first, (coordinate * scale).lower_bound()),
              greater(result.second, (coordinate * scale).bound())};
  }
  return result;
}

// By partial fractions, p/χ = Σ gᵢ/(x−ρ)ⁱ.
Ball Spectrum::norm(const Balls& p, const Weights& weights, long known) const {
  Ball total;
  for (std::size_t r = 0; r < roots_.size(); ++r) {
    const auto& [root, multiplicity, side, factor] = roots_[r];
    Balls above = p;
    Balls below = characteristic_;
    for (long i = 0; i < multiplicity; ++i) deflate(below, root);
    Balls divisor;
    Balls quotient;
    for (long j = 0; j < multiplicity; ++j) {
      divisor.push_back(deflate(below, root));
      Ball next = deflate(above, root);
      for (long i = 0; i < j; ++i) next = next - quotient[i] * divisor[j - i];
      quotient.push_back(next / divisor[0]);
      if (const long i = multiplicity - j; side != 0 || i <= known)
        total = total + (quotient.back() / pow(weights[r], i - 1)).bound();
    }
  }
  return total;
}

Ball Spectrum::disturbance(const Weights& weights, long n, bool is_regular_case) const {
  Ball least = last_[0].abs();
  Ball total;
  for (long j = 1; j < std::ssize(last_); ++j) {
    least = least - last_[j].abs() / pow(Ball(n), j);
    total = total +
            norm(rests_[j], weights, is_regular_case ? j : all_coordinates) / pow(Ball(n), j - 1);
  }
  return Ball() < least ? (total / least).bound() : Ball::unknown();
}

// With the weight 1/k on the circle, and less than the gap to it inside, a step multiplies the
// greatest coordinate by 1 + β/k at most.
Spectrum::PowerBound Spectrum::power_bound(const Balls& state, long n) const {
  Weights weights;
  Ball size;
  long multiplicity = 1;
  for (const Root& root : roots_) {
    weights.push_back(root.side == 0 ? Ball(fraction(1, n), bits_)
                                     : (Ball(1) - root.value.abs()) / 2);
    size = greater(size, magnitude(root, weights.back(), state).second);
    if (root.side == 0) multiplicity = std::max(multiplicity, root.multiplicity);
  }
  const Ball beta = greater(1, disturbance(weights, n, true));
  return {size * norm({1}, weights, all_coordinates) * (beta / n).exp(), beta + (multiplicity - 1)};
}

// If the coordinates of the outer roots lead at n, a gap in the roots keeps them ahead.
bool Spectrum::outgrows(const Balls& state, long n, long rate) const {
  return std::ranges::any_of(roots_, [&](const Root& edge) {
    const auto is_inner = [&](const Root& root) { return root.value.abs() < edge.value.abs(); };
    Ball low = rate;
    Ball high = edge.value.lower_bound();
    for (const Root& root : roots_) {
      if (is_inner(root)) low = greater(low, root.value.bound());
      if (!is_inner(root)) high = -greater(-high, -root.value.lower_bound());
    }
    const Ball weight = (high - low) / 5;
    if (!(Ball() < weight && disturbance(Weights(roots_.size(), weight), n, false) / n < weight))
      return false;
    Ball inner;
    Ball outer;
    for (const Root& root : roots_) {
      const auto [least, most] = magnitude(root, weight, state);
      (is_inner(root) ? inner : outer) =
          is_inner(root) ? greater(inner, most) : greater(outer, least);
    }
    return inner < outer;
  });
}

}  // namespace oremod::detail
