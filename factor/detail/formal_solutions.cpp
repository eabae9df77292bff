// With S = exp(D), an operator is Σ Bₘ·Dᵐ, and it takes n^α to a series whose first coefficient is
// the indicial polynomial. Where that has too few roots, the Newton polygon of the Bₘ gives a
// factor exp(c·n^s), which is divided out.
#include <oremod/factor/detail/formal_solutions.hpp>

#include <algorithm>
#include <map>

#include <oremod/factor/detail/newton_polygon.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>

namespace oremod::detail {
namespace {

/// The ramification must be multiplied by this.
struct Ramify {
  long times;
};

Symbol unknown() {
  return Symbol("<a>");
}

Rational choose(const Rational& top, long bottom) {
  Rational result = 1;
  for (long i = 0; i < bottom; ++i) result *= (top - i) / (i + 1);
  return result;
}

/// The coefficient of Sⁱ grows like n^(height) on solutions of the size n!^κ.
Rational height(const Operator& op, long i, const Rational& power) {
  return op.coefficients()[i].numerator().degree(op.ring().shift()->variable()) + power * i;
}

Rational top_height(const Operator& op, const Rational& power) {
  Rational top = height(op, 0, power);
  for (long i = 1; i <= op.order(); ++i) {
    if (!op.coefficients()[i].is_zero()) top = std::max(top, height(op, i, power));
  }
  return top;
}

class Solver {
 public:
  Solver(const Operator& op, const Growth& growth, long ramification, long depth)
      : e_(ramification), depth_(depth), length_((depth + growth.multiplicity + 1) * e_ + 1) {
    const Symbol n = op.ring().shift()->variable();
    const Rational& power = growth.factorial_power;
    const FormalSolution start = first_terms(growth);
    std::vector<Vector> terms;
    Vector factorials = unit_vector(length_, 0);
    for (long i = 0; i <= op.order(); ++i) {
      Vector own(length_);
      const Polynomial& c = op.coefficients()[i].numerator();
      for (long j = 0; j <= c.degree(n); ++j) {
        const Rational place = (top_height(op, power) - j - power * i) * e_;
        if (place < length_) own[place.get_num().get_si()] = c.coefficient(n, j);
      }
      if (power != 0) factorials = product(factorials, binomial_series(i, power), start);
      terms.push_back(scaled(reduced(pow(start.base, i), start), product(own, factorials, start)));
    }
    solve(terms, start, growth.multiplicity, e_);
  }

  Solver(const std::vector<Vector>& terms, const Growth& growth, long depth)
      : e_(1), depth_(depth), length_(std::ssize(terms.front())) {
    solve(terms, first_terms(growth), std::ssize(terms) - 1, e_);
  }

  std::vector<FormalSolution> take() { return std::move(found_); }

 private:
  FormalSolution first_terms(const Growth& growth) const {
    return {growth.factorial_power, growth.bases, e_,
            remainder(field_generator(), growth.bases, field_generator()), Vector(e_)};
  }

  static RationalFunction reduced(const RationalFunction& f, const FormalSolution& in) {
    return settled(remainder(f, in.field, field_generator()));
  }

  static RationalFunction inverse(const RationalFunction& f, const FormalSolution& in) {
    return inverse_modulo(f, in.field, field_generator());
  }

  Vector product(const Vector& a, const Vector& b, const FormalSolution& in) const {
    Vector result(length_);
    for (long i = 0; i < length_; ++i) {
      checkpoint();
      for (long j = 0; i + j < length_ && !a[i].is_zero(); ++j) {
        if (!b[j].is_zero()) result[i + j] += a[i] * b[j];
      }
      result[i] = reduced(result[i], in);
    }
    return result;
  }

  /// (1 + shift/n)^power.
  Vector binomial_series(long shift, const Rational& power) const {
    Vector result(length_);
    for (long j = 0; j * e_ < length_; ++j)
      result[j * e_] = choose(power, j) * pow(RationalFunction(shift), j);
    return result;
  }

  /// exp(c·((n + shift)^(s/e) − n^(s/e))).
  Vector stretch_series(long shift, const RationalFunction& c, long s,
                        const FormalSolution& in) const {
    Vector result = unit_vector(length_, 0);
    for (long j = 1; j < length_; ++j) {
      for (long m = 1; m * e_ - s <= j; ++m) {
        const long place = m * e_ - s;
        result[j] += c * Rational(choose(fraction(s, e_), m) * place / j) *
                     pow(RationalFunction(shift), m) * result[j - place];
      }
      result[j] = reduced(result[j], in);
    }
    return result;
  }

  /// The roots of a polynomial in unknown(), each with its multiplicity and its field.
  static std::vector<std::tuple<RationalFunction, long, Polynomial>> roots(
      const RationalFunction& p, const FormalSolution& in) {
    const Symbol a = unknown();
    const Vector c = coefficients_in(p, a);
    const long degree = std::ssize(c) - 1;
    const RationalFunction scale = inverse(c.back(), in);
    const RationalFunction mean = reduced(-c[degree - 1] * scale / degree, in);
    const RationalFunction centred = reduced(p.substitute(a, mean + a) * scale, in);
    std::vector<std::tuple<RationalFunction, long, Polynomial>> result;
    for (const auto& [factor, times] : factors_in(centred, a)) {
      if (factor.degree(a) == 1) {
        result.emplace_back(
            reduced(mean - factor.coefficient(a, 0) * inverse(factor.coefficient(a, 1), in), in),
            times, in.field);
      } else if (in.field.degree(field_generator()) == 1) {
        result.emplace_back(mean + field_generator(), times,
                            RationalFunction(factor).substitute(a, field_generator()).numerator());
      } else {
        throw Unsupported("the dominant solutions need two number fields, one inside the other");
      }
    }
    return result;
  }

  /// Finds the `count` solutions whose further factors exp(c·n^(s/e)) have s below `below`.
  void solve(const std::vector<Vector>& terms, const FormalSolution& so_far, long count,
             long below) {
    std::vector<Vector> b;
    std::vector<long> valuations;
    for (long m = 0; m <= depth_ + count + 1; ++m) {
      Vector& sum = b.emplace_back(length_);
      for (long i = 0; i < std::ssize(terms); ++i)
        add_multiple(sum, pow(RationalFunction(i), m) / Rational(Integer::factorial(m)), terms[i]);
      for (RationalFunction& entry : sum) entry = reduced(entry, so_far);
      valuations.push_back(std::ranges::find_if_not(sum, &RationalFunction::is_zero) - sum.begin());
    }
    for (long right = count; right > 0;) {
      long left = right;
      Rational slope = e_;
      for (long m = right; m-- > 0;) {
        const Rational own = fraction(valuations[m] - valuations[right], right - m);
        if (own < e_ && own <= slope) std::tie(left, slope) = std::pair(m, own);
      }
      if (left == right) return add_regular(b, so_far, valuations[right] + right * e_);
      if (slope.get_den() != 1) throw Ramify{slope.get_den().get_si()};
      const long s = e_ - slope.get_num().get_si();
      if (s >= below) throw CheckFailed("the solutions at infinity do not add up");
      RationalFunction edge;
      for (long m = left; m <= right; ++m)
        edge +=
            b[m][valuations[right] + (right - m) * (e_ - s)] * pow(Polynomial(unknown()), m - left);
      for (const auto& [root, times, field] : roots(edge, so_far)) {
        FormalSolution next = so_far;
        next.field = field;
        next.stretch[s] = root * fraction(e_, s);
        std::vector<Vector> twisted;
        for (long i = 0; i < std::ssize(terms); ++i)
          twisted.push_back(product(terms[i], stretch_series(i, next.stretch[s], s, next), next));
        solve(twisted, next, times, s);
      }
      right = left;
    }
  }

  /// Frobenius's method. A power of log(n) turns the exponent α into α + d/dlog(n).
  void add_regular(const std::vector<Vector>& b, const FormalSolution& so_far, long first) {
    Vector p(depth_ * e_ + 1);
    RationalFunction falling = 1;
    for (long m = 0; m < std::ssize(b); falling *= RationalFunction(unknown()) - m, ++m) {
      for (long j = std::max(0L, m * e_ - first); j < std::ssize(p); ++j)
        p[j] += b[m].at(first + j - m * e_) * falling;
    }
    for (const auto& [root, times, field] : roots(p[0], so_far)) {
      for (long logs = 0; logs < times; ++logs) {
        FormalSolution& solution = found_.emplace_back(so_far);
        solution.field = field;
        solution.exponent = root;
        solution.series = {unit_vector(logs + 1, logs)};
        while (solution.series.size() < p.size())
          solution.series.push_back(next_coefficient(p, solution));
      }
    }
  }

  /// The first derivatives of a polynomial in unknown() at the exponent of term j, over factorials.
  Vector taylor(const RationalFunction& p, long j, std::size_t count,
                const FormalSolution& in) const {
    const RationalFunction at = in.exponent - fraction(j, e_);
    const Vector c = coefficients_in(p, unknown());
    Vector result(count);
    for (auto each = c.rbegin(); each != c.rend(); ++each) {
      for (std::size_t d = count; d-- > 0;)
        result[d] = reduced(result[d] * at + (d > 0 ? result[d - 1] : *each), in);
    }
    return result;
  }

  Vector next_coefficient(const Vector& p, const FormalSolution& in) const {
    checkpoint();
    const long j = std::ssize(in.series);
    const auto falling = [](std::size_t l, std::size_t d) {
      return Integer(Integer::factorial(l) / Integer::factorial(l - d));
    };
    Vector right;
    for (long i = 0; i < j; ++i) {
      const Vector& c = in.series[i];
      const Vector derivatives = taylor(p[j - i], i, c.size(), in);
      right.resize(std::max(right.size(), c.size()));
      for (std::size_t l = 0; l < c.size(); ++l) {
        for (std::size_t d = 0; d <= l; ++d) right[l - d] -= derivatives[d] * c[l] * falling(l, d);
      }
    }
    const Vector own = taylor(p[0], j, right.size() + p[0].numerator().degree(unknown()), in);
    const std::size_t zeros =
        std::ranges::find_if_not(own, &RationalFunction::is_zero) - own.begin();
    Vector result(right.size() + zeros);
    for (std::size_t l = right.size(); l-- > 0;) {
      for (std::size_t d = zeros + 1; l + d < result.size(); ++d)
        right[l] -= own[d] * result[l + d] * falling(l + d, d);
      result[l + zeros] =
          reduced(right[l] * inverse(own[zeros], in) / falling(l + zeros, zeros), in);
    }
    while (!result.empty() && result.back().is_zero()) result.pop_back();
    return result;
  }

  long e_;
  long depth_;
  long length_;
  std::vector<FormalSolution> found_;
};

}  // namespace

Symbol field_generator() {
  return Symbol("r");
}

std::vector<Growth> growths(const Operator& op) {
  std::vector<Growth> result;
  const std::vector<GrowthRate> rates = growth_rates(op);
  const bool has_constants = !constants_in(op.coefficients()).empty();
  for (auto rate = rates.begin(); rate != rates.end(); ++rate) {
    // Over the field of the constants, the factors of one edge may have common roots.
    GrowthRate edge = *rate;
    for (; has_constants && rate + 1 != rates.end() && rate[1].slope == edge.slope; ++rate)
      edge = {
          edge.slope,
          pow(edge.polynomial, edge.multiplicity) * pow(rate[1].polynomial, rate[1].multiplicity),
          1};
    const Polynomial power = pow(Polynomial(field_generator()), edge.slope.get_den().get_si());
    const RationalFunction bases =
        RationalFunction(edge.polynomial).substitute(op.ring().shift()->variable(), power);
    for (const auto& [factor, times] : factors_in(bases, field_generator()))
      result.push_back({edge.slope, factor, edge.multiplicity * times});
  }
  return result;
}

std::vector<FormalSolution> formal_solutions(const Operator& op, const Growth& growth, long depth) {
  for (long ramification = growth.factorial_power.get_den().get_si();;) {
    try {
      return Solver(op, growth, enforce(rank_limit, ramification), depth).take();
    } catch (const Ramify& more) {
      ramification *= more.times;
    }
  }
}

std::vector<FormalSolution> regular_solutions(const std::vector<Vector>& terms,
                                              const Growth& growth, long depth) {
  try {
    return Solver(terms, growth, depth).take();
  } catch (const Ramify&) {
    throw CheckFailed("the solutions at infinity do not add up");
  }
}

}  // namespace oremod::detail
