// Petkovšek's problem, solved by local types as van Hoeij does: up to a rational factor, a
// solution's quotient has one exponent for each orbit, and its shape at infinity is known.
#include <oremod/factor/solutions.hpp>

#include <algorithm>
#include <set>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/detail/limits.hpp>

#include <oremod/factor/detail/local_types.hpp>
#include <oremod/ore/normal_form.hpp>

namespace oremod {
namespace {

using detail::Place;

/// The roots that lie in ℚ(parameters).
Vector rational_roots(const Polynomial& p, Symbol x) {
  Vector roots;
  const Factored factored(p);
  for (const auto& [factor, exponent] : factored.factors()) {
    if (factor.degree(x) == 1)
      roots.emplace_back(-factor.coefficient(x, 0), factor.coefficient(x, 1));
  }
  return roots;
}

/// The operator for y, where y·h is to solve `a` and S(h) = quotient·h.
Operator twisted(const Operator& a, const Factored& quotient) {
  const Shift& sigma = detail::shift_of(a);
  std::vector<Factored> steps{{}};
  Factored common;
  for (long i = 0; i < a.order(); ++i) {
    steps.push_back(steps.back() * sigma(quotient, i));
    common = lcm(common, pow(steps.back(), -1));
  }
  Vector coefficients;
  for (long i = 0; i <= a.order(); ++i)
    coefficients.push_back(a.coefficients()[i] * (steps[i] * common).expand());
  return primitive_part(Operator(a.ring(), std::move(coefficients)));
}

/// A quotient that behaves like constant·x^slope at a place.
struct Edge {
  long slope;
  RationalFunction constant;
};

bool differ_by_q_power(const RationalFunction& a, const RationalFunction& b, const Shift& sigma) {
  return shift_antiquotient(Factored(a / b), sigma).has_value();
}

std::vector<Edge> newton_polygon(const Operator& a, Place place) {
  const Shift& sigma = detail::shift_of(a);
  const Symbol x = sigma.variable();
  std::map<long, long> heights;
  std::set<long> slopes;
  for (long i = 0; i <= a.order(); ++i) {
    const Polynomial& c = a.coefficients()[i].numerator();
    if (c.is_zero()) continue;
    const long height = place == Place::zero ? c.valuation(x) : c.degree(x);
    for (const auto& [j, other] : heights) {
      if ((other - height) % (i - j) == 0) slopes.insert((other - height) / (i - j));
    }
    heights[i] = height;
  }
  std::vector<Edge> edges;
  for (const long slope : slopes) {
    std::map<long, RationalFunction> by_height;
    for (const auto& [i, height] : heights) {
      const RationalFunction weight = sigma.q() ? sigma.point(slope * i * (i - 1) / 2) : 1;
      by_height[height + slope * i] +=
          weight * a.coefficients()[i].numerator().coefficient(x, height) * pow(Polynomial(x), i);
    }
    const RationalFunction& edge =
        place == Place::zero ? by_height.begin()->second : by_height.rbegin()->second;
    for (const RationalFunction& root : rational_roots(edge.numerator(), x)) {
      const auto repeats = [&](const Edge& other) {
        return other.slope == slope && differ_by_q_power(root, other.constant, sigma);
      };
      if (!root.is_zero() && std::ranges::none_of(edges, repeats)) edges.push_back({slope, root});
    }
  }
  return edges;
}

class Search {
 public:
  explicit Search(Operator a)
      : a_(std::move(a)), sigma_(detail::shift_of(a_)), x_(sigma_.variable()) {}

  std::vector<HypergeometricSolutions> run() {
    const std::vector<Edge> at_infinity = newton_polygon(a_, Place::infinity);
    if (at_infinity.empty()) return {};
    orbits_ = detail::singular_orbits(a_);
    exponents_.resize(orbits_.size());
    reach_.resize(orbits_.size() + 1);
    for (std::size_t i = orbits_.size(); i-- > 0;) {
      reach_[i] = {reach_[i + 1].first - orbits_[i].poles * orbits_[i].degree,
                   reach_[i + 1].second + orbits_[i].zeros * orbits_[i].degree};
    }
    for (const Edge& edge : at_infinity) {
      if (sigma_.q()) {
        search_q(edge);
      } else {
        search_ordinary(edge);
      }
    }
    return std::move(found_);
  }

 private:
  /// Calls visit() for each choice of exponents with this degree.
  void enumerate(std::size_t i, long degree, const std::function<void()>& visit) {
    if (degree < reach_[i].first || degree > reach_[i].second) return;
    detail::enforce(detail::candidate_limit, ++steps_);
    checkpoint();
    if (i == exponents_.size()) return visit();
    for (exponents_[i] = -orbits_[i].poles; exponents_[i] <= orbits_[i].zeros; ++exponents_[i]) {
      enumerate(i + 1, degree - exponents_[i] * orbits_[i].degree, visit);
    }
  }

  /// For each exponent of an orbit from the least up, the power of n in its lowest term.
  Vector growths(const detail::SingularOrbit& orbit) const {
    Vector seconds;
    for (const auto& place : orbit.places)
      seconds.push_back(detail::monic_coefficient(place.prime, x_, orbit.degree - 1));
    Vector result;
    for (long exponent = -orbit.poles; exponent <= orbit.zeros; ++exponent) {
      RationalFunction& total = result.emplace_back();
      const std::vector<long> exponents = orbit.lowest_exponents(exponent);
      for (std::size_t i = 0; i < seconds.size(); ++i) total += seconds[i] * exponents[i];
    }
    return result;
  }

  /// A root of the indicial polynomial must exceed the lowest term's power of n by a degree.
  void search_ordinary(const Edge& edge) {
    const Operator flat =
        twisted(a_, Factored(edge.constant) * Factored::of_irreducible(x_, edge.slope));
    const Vector roots = rational_roots(
        detail::indicial(detail::clear_denominators(flat.coefficients()).numerators, sigma_)
            .polynomial,
        x_);
    if (roots.empty()) return;
    std::vector<Vector> tables;
    for (const detail::SingularOrbit& orbit : orbits_) tables.push_back(growths(orbit));
    detail::TypeSieve sieve(a_, orbits_, edge.constant);
    enumerate(0, edge.slope, [&] {
      RationalFunction growth;
      for (std::size_t i = 0; i < tables.size(); ++i)
        growth += tables[i][exponents_[i] + orbits_[i].poles];
      Integer degree = -1;
      for (const RationalFunction& root : roots)
        degree = std::max(degree, (root - growth).as_integer().value_or(-1));
      if (degree < 0) return;
      steps_ += detail::enforce(detail::argument_limit, degree) / 8;
      if (sieve.admits(exponents_, degree.get_si())) attempt(edge.constant);
    });
  }

  /// The shape at zero must match an edge there, up to a power of q.
  void search_q(const Edge& edge) {
    for (const Edge& low : newton_polygon(a_, Place::zero)) {
      enumerate(0, edge.slope - low.slope, [&] {
        RationalFunction at_zero = edge.constant;
        for (std::size_t i = 0; i < exponents_.size(); ++i)
          at_zero *=
              pow(detail::monic_coefficient(orbits_[i].places[0].prime, x_, 0), exponents_[i]);
        steps_ += 20;
        if (differ_by_q_power(at_zero, low.constant, sigma_))
          attempt(edge.constant * pow(RationalFunction(x_), low.slope));
      });
    }
  }

  void attempt(const RationalFunction& monomial) {
    Factored quotient(monomial);
    for (std::size_t i = 0; i < exponents_.size(); ++i) {
      const Polynomial& prime = orbits_[i].places[0].prime;
      quotient *= pow(Factored::of_irreducible(prime) / Factored(prime.leading_coefficient(x_)),
                      exponents_[i]);
    }
    steps_ += 2'000;
    Vector multiples = rational_solutions(twisted(a_, quotient));
    if (!multiples.empty()) found_.push_back({std::move(quotient), std::move(multiples)});
  }

  Operator a_;
  Shift sigma_;
  Symbol x_;
  std::vector<detail::SingularOrbit> orbits_;
  /// The least and the greatest degree that the orbits from each one on can make up.
  std::vector<std::pair<long, long>> reach_;
  std::vector<long> exponents_;
  /// Dearer tests count for more.
  long steps_ = 0;
  std::vector<HypergeometricSolutions> found_;
};

}  // namespace

std::vector<HypergeometricSolutions> hypergeometric_solutions(const Operator& a) {
  const Shift& sigma = detail::shift_of(a);
  const Operator core = primitive_part(detail::without_trailing_shifts(a));
  report("looking for hypergeometric solutions");
  std::vector<HypergeometricSolutions> result =
      detail::with_retries([&] { return Search(core).run(); });
  for (auto& [quotient, multiples] : result) {
    quotient = sigma(quotient, core.order() - a.order());
    for (RationalFunction& multiple : multiples)
      multiple = sigma(multiple, core.order() - a.order());
  }
  return result;
}

}  // namespace oremod
