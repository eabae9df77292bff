// If L kills t, Lagrange's identity makes L*(p)·t a difference for any p. So a p with L*(p) = 1
// gives the tail, by Abramov and van Hoeij's accurate summation (1999), and one with L*(p) = 0 the
// coefficient of one solution at infinity. Here p is a truncated series in φ_d = Γ(k+d)/Γ(k),
// which leaves a few φ_d of very low degree, and a crude bound on t makes their sum small.

#include <oremod/sequences/detail/series.hpp>

#include <algorithm>
#include <cmath>
#include <map>

#include <oremod/factor/detail/newton_polygon.hpp>
#include <oremod/factor/solutions.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/detail/powers.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/sequences/detail/constant_sequences.hpp>
#include <oremod/sequences/detail/spectrum_bounds.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/sequences/minimal.hpp>

namespace oremod::detail {
namespace {

constexpr Limit series_limit{"the number of terms that an infinite sum needs", 3'000'000};

Symbol degree_symbol() {
  return Symbol("<d>");
}

/// How far k is moved, so that the roots of the last coefficient lie around 0.
long centre_of(const Operator& op) {
  const Symbol k = op.ring().shift()->variable();
  const Polynomial& last = op.leading_coefficient().numerator();
  const long degree = last.degree(k);
  const auto mean = degree == 0 ? std::nullopt
                                : RationalFunction(last.coefficient(k, degree - 1),
                                                   last.coefficient(k, degree) * degree)
                                      .as_rational();
  return mean && *mean > 0 && *mean < (1L << 50) ? round_down(*mean).get_si() : 0;
}

Vector centred(const Operator& op) {
  Vector result;
  for (const RationalFunction& c : op.coefficients())
    result.push_back(op.ring().shift()->operator()(c, -centre_of(op)));
  return result;
}

/// L*(φ_d) = Σ result[j]·φ_(d+j), by k·φ_d = φ_(d+1) − d·φ_d and φ_d(k−1) = φ_d − d·φ_(d−1).
std::map<long, RationalFunction> adjoint_image(const Vector& coefficients, Symbol k) {
  using Image = std::map<long, RationalFunction>;
  const auto moved = [](const Image& given, long step) {
    Image result;
    for (const auto& [j, c] : given) {
      result[j + step] += c;
      result[j + step - 1] -= c * (RationalFunction(degree_symbol()) + j);
    }
    return result;
  };
  Image total;
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) {
    Image own;
    for (long power = c->numerator().degree(k); power >= 0; --power)
      (own = moved(own, 1))[0] += c->numerator().coefficient(k, power);
    total = moved(total, 0);
    for (const auto& [j, part] : own) total[j] += part;
  }
  std::erase_if(total, [](const auto& entry) { return is_zero(entry.second, "the coefficient"); });
  return total;
}

Ball rising_power(const Ball& k, const Ball& degree) {
  const long bits = std::max(k.bits(), degree.bits());
  return Ball::call("gamma", {k + degree}, bits) / Ball::call("gamma", {k}, bits);
}

}  // namespace

/// The far terms of a sequence none of whose solutions grows faster than a power.
class Tail {
 public:
  explicit Tail(const Operator& op)
      : k_(op.ring().shift()->variable()),
        centre_(centre_of(op)),
        coefficients_(centred(op)),
        spectrum_(coefficients_, k_),
        image_(adjoint_image(coefficients_, k_)) {}

  const Spectrum& spectrum() const { return spectrum_; }

  /// L* raises a degree by this.
  long rise() const { return image_.rbegin()->first; }

  /// The first index of a progression from which the terms have a bound that from() can use.
  long first_bounded(long index) const {
    const std::vector<Ball> any_state(coefficients_.size() - 1, 1);
    while (!(spectrum_.power_bound(any_state, index + centre_).power < (index + centre_) / 2))
      index = enforce(series_limit, index + index / 2);
    return index;
  }

  bool has_exponent(const RationalFunction& alpha) const {
    return vanishes(image_.rbegin()->second.substitute(degree_symbol(), -1 - alpha - rise())) ==
           Truth::yes;
  }

  /// The sum of t from the index on, if all solutions are summable. With an exponent α, the
  /// coefficient of kᵅ in t instead, up to a factor. Either comes with the error of its truncation,
  /// which is not finite if the index is too small.
  std::pair<Ball, Ball> from(const BallSteps& t, long bits, double log_tolerance,
                             const std::optional<RationalFunction>& exponent = {}) const {
    const long n = t.index() + centre_;
    const long order = std::ssize(coefficients_) - 1;
    const Spectrum::PowerBound bound = spectrum_.power_bound(t.state(), n);
    std::map<long, std::vector<Ball>> image;
    for (const auto& [j, c] : image_) image[j - rise()] = balls_of(c, degree_symbol(), bits);
    Ball degree = ball_of((exponent ? -1 - *exponent : 0) - rise(), bits);
    std::vector<Ball> basis;
    for (long i = 1; i <= order; ++i) basis.push_back(rising_power(n - i, degree));
    std::vector<Ball> p(order);
    // What L*(p) is too much, from φ_(degree + rise) down.
    std::vector<Ball> excess(1 - image.begin()->first);
    excess[0] = exponent ? 0 : -1;
    Ball error = Ball::unknown();
    for (long step = 1; step <= n / 2 && bound.power < n / 2; ++step) {
      checkpoint();
      const Ball c = exponent && step == 1 ? Ball(1) : -excess[0] / horner(image[0], degree);
      for (const auto& [j, part] : image) excess[-j] = excess[-j] + c * horner(part, degree);
      excess.erase(excess.begin());
      excess.emplace_back();
      degree = degree - 1;
      for (long i = 0; i < order; ++i) {
        p[i] = p[i] + c * basis[i];
        basis[i] = basis[i] / (degree + (n - 1 - i));
      }
      if (step % 8 != 0) continue;
      const Ball next = error_of(excess, degree + rise(), bound, n);
      const bool has_turned = error.is_finite() && error.bound() < next.bound();
      error = next;
      if (has_turned || (error.is_finite() && error.log_abs() < log_tolerance)) break;
    }
    Ball value;
    for (long i = 1; i <= order; ++i) {
      const std::vector<Ball> c = balls_of(coefficients_[i], k_, bits);
      for (long j = 0; j < i; ++j)
        value = value + horner(c, n + j - i) * p[i - j - 1] * t.state()[j];
    }
    return {value, error};
  }

 private:
  // For d < 0 and k ≥ n, φ_d(k) ≤ φ_d(n)·(k/n)^d.
  static Ball error_of(const std::vector<Ball>& excess, Ball degree, const Spectrum::PowerBound& t,
                       long n) {
    Ball total;
    for (const Ball& c : excess) {
      const Ball spare = -degree - t.power - 1;
      if (!(Ball() < spare && Ball() < degree + n)) return Ball::unknown();

      const auto log_gamma = [](const Ball& x) { return Ball::call("loggamma", {x}, 128); };
      total =
          total + c.bound() * (log_gamma(degree + n) - log_gamma(n)).exp() * (Ball(n) / spare + 1);
      degree = degree - 1;
    }
    return (total * t.size).bound();
  }

  Symbol k_;
  long centre_;
  Vector coefficients_;
  Spectrum spectrum_;
  std::map<long, RationalFunction> image_;
};

namespace {

/// Whether a test holds of the steps at some index up to about `last_probe`.
template <class Test>
bool some_state_shows(const Sequence& a, long last_probe, Test test) {
  for (long n = 64; n <= last_probe; n *= 4) {
    BallSteps steps(a, 128 + std::min(n, 4'096L));
    steps.advance_to(n + regular_from(a));
    if (test(steps)) return true;
  }
  return false;
}

Sequence over_term(const Sequence& a, const RationalFunction& ratio) {
  return a * Sequence(Operator(a.op().ring(), {-1, ratio}), {1});
}

bool outgrows(const Sequence& a, long rate) {
  const Spectrum spectrum(centred(a.op()), a.shift().variable());
  return some_state_shows(a, 1L << 16, [&](const BallSteps& t) {
    return spectrum.outgrows(t.state(), t.index() + centre_of(a.op()), rate);
  });
}

/// For a recurrence with a solution that grows like a power of k!.
bool grows_factorially(const Sequence& a, const Rational& power) {
  const long period = power.get_den().get_si();
  for (long residue = 0; period > 1 && residue < period; ++residue) {
    const Sequence part = minimal(a.section(period, residue)).sequence;
    const std::vector<GrowthRate> rates = growth_rates(part.op());
    if (!rates.empty() && rates.back().slope == power * period &&
        grows_factorially(part, power * period))
      return true;
  }
  const RationalFunction next = RationalFunction(a.shift().variable()) + 1;
  return period == 1 && outgrows(over_term(a, pow(next, power.get_num().get_si())), 0);
}

/// The roots of a polynomial of degree 1 or 2, exactly.
Vector small_roots(const Polynomial& factor) {
  const std::vector<Polynomial> c = factor.coefficients(Spectrum::unknown());
  if (c.size() == 2) return {simplified(RationalFunction(-c[0], c[1]))};
  if (c.size() > 3) return {};
  const RationalFunction root = power_value(c[1] * c[1] - 4 * c[0] * c[2], fraction(1, 2));
  return simplified(Vector{(root - c[1]) / (2 * c[2]), (-root - c[1]) / (2 * c[2])});
}

/// The solutions on the unit circle: whether all or none are summable, and the exponents of some
/// that are not.
struct Circle {
  bool all = true;
  bool none = true;
  std::vector<std::pair<Polynomial, RationalFunction>> suspects;

  void add(const Polynomial& bases, const RationalFunction& exponents) {
    const Symbol x = Spectrum::unknown();
    const long edge = is_zero(RationalFunction(bases).substitute(x, 1), "the growth") ? -1 : 0;
    for (const auto& entry : factors_in(exponents, x)) {
      const auto roots = Ball::roots(balls_of(entry.first, x, trial_precisions[2]));
      for (const Ball& alpha : roots.value_or(std::vector{Ball::unknown()})) {
        const bool is_linear = entry.first.degree(x) == 1;
        const RationalFunction exact = is_linear ? small_roots(entry.first)[0] : 0;
        const bool diverges =
            Ball(edge) < alpha || (is_linear && vanishes(real_part(exact) - edge) == Truth::yes);
        all = all && alpha < edge;
        none = none && diverges;
        if (diverges && is_linear && alpha.is_real()) suspects.emplace_back(bases, exact);
      }
    }
  }
};

/// Whether base^k·k^exponent provably occurs in the sequence.
bool holds_solution(const Sequence& a, const RationalFunction& base,
                    const RationalFunction& exponent) {
  const Sequence plain = base.is_one() ? a : over_term(a, base);
  const Tail tail(plain.op());
  return tail.has_exponent(exponent) && some_state_shows(plain, 1L << 12, [&](const BallSteps& t) {
           const auto [value, error] = tail.from(t, t.state()[0].bits(), -1'000, exponent);
           return !value.widened(error, false).may_be_zero();
         });
}

[[noreturn]] void reject(bool diverges, const std::string& why, const std::string& otherwise) {
  if (diverges) throw Divergent("the sum diverges: " + why);
  throw Unsupported("cannot decide whether the sum converges: " + otherwise);
}

}  // namespace

Series::Series(const Sequence& terms) : terms_(terms) {
  const Operator& op = terms.op();
  if (op.order() == 0) return;
  for (const Symbol x : parameters_of(defining_data(terms), terms.shift())) {
    if (!is_number(x)) throw Unsupported("whether the sum converges depends on " + x.name());
  }
  const std::string unseen =
      "its recurrence has a solution that is not summable, whose share in the terms is only "
      "numerically 0";
  const auto is_nonzero = [](const RationalFunction& f) { return vanishes(f) == Truth::no; };
  const bool lasts =
      std::ranges::any_of(values_from(terms, regular_from(terms), op.order()), is_nonzero);
  const std::vector<GrowthRate> rates = growth_rates(op);
  if (const Rational& power = rates.back().slope; power > 0)
    reject((lasts && rates.front().slope > 0) || grows_factorially(terms, power),
           "its terms grow like a power of a factorial", unseen);
  tail_ = std::make_shared<const Tail>(op);
  const std::vector<Spectrum::Root>& roots = tail_->spectrum().roots();
  const auto count = [&](int side) {
    return std::ranges::count(roots, side, &Spectrum::Root::side);
  };
  if (count(1) > 0)
    reject((lasts && count(1) == std::ssize(roots)) || outgrows(terms, 1),
           "its terms grow exponentially", unseen);
  Circle circle;
  for (auto root = roots.begin(); root != roots.end(); ++root) {
    const auto is_twin = [&](const Spectrum::Root& r) {
      return r.side == 0 && r.factor == root->factor;
    };
    if (root->side != 0 || std::any_of(roots.begin(), root, is_twin)) continue;
    if (!tail_->spectrum().is_regular(*root))
      reject(false, "", "its terms may hold the exponential of a root of the index");
    circle.add(root->factor, tail_->spectrum().exponents(*root));
  }
  if (circle.all) return;
  const auto occurs = [&](const auto& suspect) {
    return std::ranges::any_of(small_roots(suspect.first), [&](const RationalFunction& base) {
      return compare_modulus_to_one(base) == 0 && holds_solution(terms, base, suspect.second);
    });
  };
  reject((lasts && circle.none && count(-1) == 0) || std::ranges::any_of(circle.suspects, occurs),
         "its terms do not fall fast enough", unseen);
}

// Of the solutions p, that of the least degree leaves nothing at infinity.
std::optional<RationalFunction> Series::exact() const {
  const Operator& op = terms_.op();
  const Shift& sigma = terms_.shift();
  const long order = op.order();
  RationalFunction p;
  if (tail_) {
    if (!constants_in(op.coefficients()).empty()) return std::nullopt;
    Vector adjoint;
    for (long j = 0; j <= order; ++j) adjoint.push_back(sigma(op.coefficients()[order - j], j));
    const auto found = rational_solutions(Operator(op.ring(), adjoint), {1});
    if (found.empty() || found.back().constants[0].is_zero()) return std::nullopt;
    const auto degree = [&](const RationalFunction& f) { return degree_in(f, sigma.variable()); };
    const auto cancel = [&](RationalFunction& f, const RationalFunction& g) {
      const RationalFunction ratio = f / g;
      f -= g * fraction(ratio.numerator().leading_integer(), ratio.denominator().leading_integer());
    };
    std::map<long, RationalFunction> by_degree;
    for (const auto& [constants, solution] : found) {
      for (p = solution; by_degree.contains(degree(p));) cancel(p, by_degree[degree(p)]);
      by_degree[degree(p)] = p;
    }
    p /= found.back().constants[0];
    if (degree(p) != -tail_->rise()) return std::nullopt;
  }
  Threshold past(sigma, regular_from(terms_));
  past.pass_poles({p});
  const long n = past.value() + order;
  RationalFunction total;
  for (long k = terms_.start(); k < n; ++k) total += terms_(k);
  for (long i = 1; i <= order; ++i) {
    for (long k = n; k < n + i; ++k) total += sigma.at(op.coefficients()[i] * p, k - i) * terms_(k);
  }
  return simplified(total);
}

Ball Series::ball(long bits) const {
  if (!tail_) return ball_of(*exact(), bits);
  const auto is_real = [](const Vector& all, Symbol k) {
    return std::ranges::all_of(all, [&](const RationalFunction& f) {
      return std::ranges::all_of(balls_of(f, k, trial_precisions[1]), &Ball::is_real);
    });
  };
  for (long working = bits + 64;; working = enforce(precision_limit, 2 * working)) {
    BallSteps t(terms_, working);
    t.advance_to(regular_from(terms_));
    double log_size = t.total().bound().log_abs();
    for (const Ball& term : t.state()) log_size = std::max(log_size, term.bound().log_abs());
    for (long end = tail_->first_bounded(regular_from(terms_) + terms_.op().order() + 32);;
         end = enforce(series_limit, end + end / 2)) {
      t.advance_to(end);
      const Ball& total = t.total();
      log_size = std::max(log_size, total.bound().log_abs());
      const double log_tolerance = log_size - static_cast<double>(bits) * std::log(2.0);
      const auto is_blurred = [&](const Ball& x) {
        return x.log2_radius() * std::log(2.0) > log_tolerance;
      };
      if (is_blurred(total)) break;
      const auto [rest, error] = tail_->from(t, working, log_tolerance);
      if (!error.is_finite()) continue;
      if (is_blurred(rest)) break;
      if (error.log_abs() > log_tolerance) continue;
      const Ball sum = total + rest;
      return is_real(defining_data(terms_), terms_.shift().variable())
                 ? sum.real().widened(error, true)
                 : sum.widened(error, false);
    }
  }
}

}  // namespace oremod::detail
