#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/ore_ring.hpp>

namespace oremod {

struct Expression;

namespace detail {
std::string operator_text(const std::vector<std::string>& coefficients,
                          const std::string& generator);
}

/// Σ aᵢ·∂ⁱ in an Ore ring.
template <Field F>
class OreOperator {
 public:
  /// The coefficients of ∂⁰, ∂¹, ….
  OreOperator(OreRing<F> ring, std::vector<F> coefficients)
      : ring_(std::move(ring)), coefficients_(std::move(coefficients)) {
    while (!coefficients_.empty() && coefficients_.back().is_zero()) coefficients_.pop_back();
    for (const F& c : coefficients_) ring_.require_coefficient(c);
  }
  static OreOperator zero(const OreRing<F>& ring) { return {ring, {}}; }
  static OreOperator one(const OreRing<F>& ring) { return {ring, {ring.one()}}; }
  static OreOperator generator(const OreRing<F>& ring) { return {ring, {ring.zero(), ring.one()}}; }

  const OreRing<F>& ring() const { return ring_; }
  const std::vector<F>& coefficients() const { return coefficients_; }
  bool is_zero() const { return coefficients_.empty(); }
  /// −1 for the zero operator.
  long order() const { return std::ssize(coefficients_) - 1; }
  const F& leading_coefficient() const {
    if (is_zero()) throw InputError("the zero operator has no leading coefficient");
    return coefficients_.back();
  }
  OreOperator monic() const {
    return is_zero() ? *this : (ring_.one() / leading_coefficient()) * *this;
  }

  /// Applies the operator to anything that has step(x) = ∂(x), scalar multiples and sums.
  template <class Element, class Step>
  Element apply(Element x, Step step) const {
    Element result = (is_zero() ? ring_.zero() : coefficients_.front()) * x;
    for (std::size_t i = 1; i < coefficients_.size(); ++i) {
      checkpoint();
      x = step(x);
      if (!coefficients_[i].is_zero()) result = result + coefficients_[i] * x;
    }
    return result;
  }

  /// On the field itself, ∂ acts as δ, or as σ where δ is zero.
  F operator()(const F& f) const {
    return apply(f,
                 [&](const F& g) { return ring_.has_delta() ? ring_.delta(g) : ring_.sigma(g); });
  }

  /// On an element of a module on which the ring acts.
  template <class Element>
  requires requires(const Element& x) { x.step(); }
  Element operator()(const Element& x) const {
    std::vector<Vector> steps;
    Vector weights;
    Element latest = x.along(ring_);
    for (std::size_t i = 0, last = 0; i < coefficients_.size(); ++i) {
      if (coefficients_[i].is_zero()) continue;
      latest = latest.steps(i - std::exchange(last, i));
      steps.push_back(latest.coordinates());
      weights.push_back(coefficients_[i]);
    }
    return x.module().element(
        detail::combination(x.coordinates().size(), std::move(steps), std::move(weights)));
  }

  friend OreOperator operator+(const OreOperator& a, const OreOperator& b) {
    a.require_ring(b.ring_);
    if (a.order() < b.order()) return b + a;
    std::vector<F> sum = a.coefficients_;
    for (std::size_t i = 0; i < b.coefficients_.size(); ++i) sum[i] = sum[i] + b.coefficients_[i];
    return {a.ring_, std::move(sum)};
  }
  friend OreOperator operator*(const F& scalar, const OreOperator& a) {
    std::vector<F> scaled = a.coefficients_;
    for (F& c : scaled) c = scalar * c;
    return {a.ring_, std::move(scaled)};
  }
  OreOperator operator-() const { return -ring_.one() * *this; }
  friend OreOperator operator-(const OreOperator& a, const OreOperator& b) { return a + -b; }
  friend OreOperator operator*(const OreOperator& a, const OreOperator& b) {
    a.require_ring(b.ring_);
    return a.apply(b, [](const OreOperator& c) { return c.raised(); });
  }
  bool operator==(const OreOperator& other) const = default;

  /// ∂ times this operator.
  OreOperator raised() const {
    std::vector<F> result(coefficients_.size() + 1, ring_.zero());
    for (std::size_t i = 0; i < coefficients_.size(); ++i) {
      if (ring_.has_delta()) result[i] = result[i] + ring_.delta(coefficients_[i]);
      result[i + 1] = ring_.sigma(coefficients_[i]);
    }
    return {ring_, std::move(result)};
  }

  std::string to_string() const {
    std::vector<std::string> texts;
    texts.reserve(coefficients_.size());
    for (const F& c : coefficients_) texts.push_back(c.to_string());
    return detail::operator_text(texts, ring_.generator());
  }

 private:
  void require_ring(const OreRing<F>& other) const {
    if (ring_ != other) throw InputError("the operands belong to different Ore rings");
  }

  OreRing<F> ring_;
  std::vector<F> coefficients_;
};

using Operator = OreOperator<RationalFunction>;

/// Reads text such as "(n+1)*S - 2". Products do not commute: S*n is (n+1)*S.
Operator parse_operator(std::string_view text, const Ring& ring = shift_ring());

namespace detail {
Operator read_operator(const Expression& expression, const Ring& ring);
}

/// The left multiple by a function whose coefficients are polynomials with no common factor and
/// whose leading coefficient leads positively.
Operator primitive_part(const Operator& a);

}  // namespace oremod
