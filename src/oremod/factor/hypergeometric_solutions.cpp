// Petkovšek's problem, solved by local types as van Hoeij does: up to a rational factor, a
// solution's quotient has one exponent for each orbit, and its shape at infinity is known.
#include <oremod/factor/solutions.hpp>

#include <algorithm>
#include <set>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/detail/limits.hpp>
#include <oremod/ore/detail/orbits.hpp>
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
    find_choices();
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
  /// The exponent of an orbit lies between −poles and zeros.
  struct Choice {
    Polynomial prime;
    long zeros = 0;
    long poles = 0;
    /// How far this orbit and the later ones can raise and lower the degree.
    long most_up = 0;
    long most_down = 0;
  };

  void find_choices() {
    const Factored first(a_.coefficients().front());
    const Factored last = sigma_(Factored(a_.leading_coefficient()), 1 - a_.order());
    for (const detail::Orbit& orbit : detail::orbits_of(first * last, sigma_)) {
      Choice& choice = choices_.emplace_back(Choice{orbit.base});
      for (const auto& entry : orbit.exponents) {
        const Polynomial prime = sigma_.move(orbit.base, entry.first);
        choice.zeros += first.exponent_of(prime);
        choice.poles += last.exponent_of(prime);
      }
    }
    std::ranges::stable_sort(choices_, std::greater(),
                             [&](const Choice& c) { return c.prime.degree(x_); });
    choices_.emplace_back();
    for (std::size_t i = choices_.size() - 1; i-- > 0;) {
      choices_[i].most_up =
          choices_[i + 1].most_up + choices_[i].zeros * choices_[i].prime.degree(x_);
      choices_[i].most_down =
          choices_[i + 1].most_down + choices_[i].poles * choices_[i].prime.degree(x_);
    }
    exponents_.resize(choices_.size() - 1);
  }

  /// Calls visit() for each choice of exponents with this degree.
  void enumerate(std::size_t i, long degree, const std::function<void()>& visit) {
    const Choice& choice = choices_[i];
    if (degree > choice.most_up || -degree > choice.most_down) return;
    detail::enforce(detail::candidate_limit, ++steps_);
    checkpoint();
    if (i == exponents_.size()) return visit();
    for (exponents_[i] = -choice.poles; exponents_[i] <= choice.zeros; ++exponents_[i]) {
      enumerate(i + 1, degree - exponents_[i] * choice.prime.degree(x_), visit);
    }
  }

  RationalFunction monic_coefficient(std::size_t i, long power) const {
    return {choices_[i].prime.coefficient(x_, power), choices_[i].prime.leading_coefficient(x_)};
  }

  /// The second term at infinity must match a root of the indicial polynomial, up to an integer.
  void search_ordinary(const Edge& edge) {
    const Operator flat =
        twisted(a_, Factored(edge.constant) * Factored::of_irreducible(x_, edge.slope));
    const Vector roots = rational_roots(
        detail::indicial(detail::clear_denominators(flat.coefficients()).numerators, sigma_)
            .polynomial,
        x_);
    if (roots.empty()) return;
    Vector seconds;
    for (std::size_t i = 0; i < exponents_.size(); ++i)
      seconds.push_back(monic_coefficient(i, choices_[i].prime.degree(x_) - 1));
    enumerate(0, edge.slope, [&] {
      RationalFunction second;
      for (std::size_t i = 0; i < seconds.size(); ++i) second += seconds[i] * exponents_[i];
      if (std::ranges::any_of(roots, [&](const RationalFunction& root) {
            return (root - second).as_integer().has_value();
          }))
        attempt(edge.constant);
    });
  }

  /// The shape at zero must match an edge there, up to a power of q.
  void search_q(const Edge& edge) {
    for (const Edge& low : newton_polygon(a_, Place::zero)) {
      enumerate(0, edge.slope - low.slope, [&] {
        RationalFunction at_zero = edge.constant;
        for (std::size_t i = 0; i < exponents_.size(); ++i)
          at_zero *= pow(monic_coefficient(i, 0), exponents_[i]);
        if (differ_by_q_power(at_zero, low.constant, sigma_))
          attempt(edge.constant * pow(RationalFunction(x_), low.slope));
      });
    }
  }

  void attempt(const RationalFunction& monomial) {
    Factored quotient(monomial);
    for (std::size_t i = 0; i < exponents_.size(); ++i) {
      quotient *= pow(Factored::of_irreducible(choices_[i].prime) /
                          Factored(choices_[i].prime.leading_coefficient(x_)),
                      exponents_[i]);
    }
    steps_ += detail::candidate_limit.most / 2'000;
    Vector multiples = rational_solutions(twisted(a_, quotient));
    if (!multiples.empty()) found_.push_back({std::move(quotient), std::move(multiples)});
  }

  Operator a_;
  Shift sigma_;
  Symbol x_;
  std::vector<Choice> choices_;
  std::vector<long> exponents_;
  long steps_ = 0;
  std::vector<HypergeometricSolutions> found_;
};

}  // namespace

std::vector<HypergeometricSolutions> hypergeometric_solutions(const Operator& a) {
  const Shift& sigma = detail::shift_of(a);
  const Operator core = primitive_part(detail::without_trailing_shifts(a));
  report("looking for hypergeometric solutions");
  std::vector<HypergeometricSolutions> result = Search(core).run();
  for (auto& [quotient, multiples] : result) {
    quotient = sigma(quotient, core.order() - a.order());
    for (RationalFunction& multiple : multiples)
      multiple = sigma(multiple, core.order() - a.order());
  }
  return result;
}

}  // namespace oremod
