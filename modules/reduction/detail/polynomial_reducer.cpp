#include <oremod/modules/reduction/detail/polynomial_reducer.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/orbits.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod::detail {
namespace {

RationalFunction coefficient(const RationalFunction& f, Symbol x, long power) {
  return power < 0 ? 0 : RationalFunction(f.numerator().coefficient(x, power), f.denominator());
}

}  // namespace

PolynomialReducer::PolynomialReducer(RationalFunction u, RationalFunction w, Ring ring)
    : u_(std::move(u)),
      w_(std::move(w)),
      ring_(std::move(ring)),
      x_(ring_.shift() ? ring_.shift()->variable() : *ring_.variable()),
      is_laurent_(ring_.kind() == RingKind::q_shift) {
  const long degree =
      std::max(u_.numerator().degree(x_), w_.numerator().degree(x_) + (ring_.shift() ? 0 : 1));
  cancels_ = ring_.shift()
                 ? !is_laurent_ && coefficient(u_, x_, degree) == coefficient(w_, x_, degree)
                 : degree == u_.numerator().degree(x_);
  high_ = cancels_ || !ring_.shift() ? degree - 1 : degree;
  low_ = is_laurent_ ? std::min(u_.numerator().valuation(x_), w_.numerator().valuation(x_)) : 0;
  for (long power = low_; power < high_; ++power) window_.push_back(power);
  std::vector<long> exceptional;
  if (const auto j = exceptional_index(high_); j && *j >= 0 && *j + high_ >= 0) {
    exceptional.push_back(*j);
    window_.push_back(*j + high_);
  }
  if (const auto j = is_laurent_ ? exceptional_index(low_) : std::nullopt; j && *j < 0) {
    exceptional.push_back(*j);
    window_.insert(window_.begin(), *j + low_);
  }
  for (const long j : exceptional) {
    Result relation = reduce_to_window(image_of_power(j));
    relation.preimage -= pow(RationalFunction(x_), j);
    apply_relations(relation);
    std::size_t end = window_.size();
    while (end > 0 && relation.coordinates[end - 1].is_zero()) --end;
    if (end == 0) continue;
    const RationalFunction scale = relation.coordinates[end - 1].inverse();
    relations_.emplace_back(end - 1,
                            Result{scaled(scale, relation.coordinates), scale * relation.preimage});
  }
  for (std::size_t i = 0; i < window_.size(); ++i) {
    if (std::ranges::any_of(relations_, [&](const auto& relation) { return relation.first == i; }))
      continue;
    kept_.push_back(i);
    exponents_.push_back(window_[i]);
  }
}

// The j at which the coefficient of x^(j + power) in φ(xʲ) vanishes.
std::optional<long> PolynomialReducer::exceptional_index(long power) const {
  const RationalFunction from_u = ring_.shift() ? coefficient(u_, x_, power) : 0;
  const RationalFunction from_w = coefficient(w_, x_, power);
  std::optional<Integer> index;
  if (cancels_) index = ((from_w - from_u) / coefficient(u_, x_, power + 1)).as_integer();
  if (index && *index < 0) return std::nullopt;
  if (is_laurent_ && !from_u.is_zero() && !from_w.is_zero()) {
    if (const auto j = q_logarithm(from_w / from_u, *ring_.shift())) index = *j;
  }
  if (!index) return std::nullopt;
  return enforce(distance_limit, *index);
}

RationalFunction PolynomialReducer::image_of_power(long index) const {
  const RationalFunction g = pow(RationalFunction(x_), index);
  return u_ * (ring_.shift() ? ring_.sigma(g) : ring_.delta(g)) - w_ * g;
}

const PolynomialReducer::Image& PolynomialReducer::image(long index) const {
  const std::lock_guard lock(mutex_);
  if (const auto known = images_.find(index); known != images_.end()) return known->second;
  const long low = is_laurent_ ? index + low_ : 0;
  const RationalFunction f = image_of_power(index) * pow(RationalFunction(x_), -low);
  return images_[index] = {f.numerator().coefficients(x_), low, f.denominator()};
}

PolynomialReducer::Result PolynomialReducer::reduce_to_window(const RationalFunction& p,
                                                              bool with_preimage) const {
  Elimination work(p, x_);
  const auto clear = [&](long power, long index) {
    if (!work.has(power) || std::ranges::binary_search(window_, power)) return;
    const Image& row = image(index);
    work.clear(power, row.row, row.low, index, row.denominator);
  };
  for (long power = work.high(); power >= high_; --power) clear(power, power - high_);
  for (long power = work.low(); power < low_; ++power) clear(power, power - low_);
  Result result{{}, with_preimage ? work.multipliers() : 0};
  for (const long power : window_) result.coordinates.push_back(work.coefficient(power));
  return result;
}

void PolynomialReducer::apply_relations(Result& result, bool with_preimage) const {
  for (const auto& [pivot, relation] : relations_) {
    const RationalFunction multiple = -result.coordinates[pivot];
    add_multiple(result.coordinates, multiple, relation.coordinates);
    if (with_preimage) result.preimage += multiple * relation.preimage;
  }
}

PolynomialReducer::Result PolynomialReducer::reduce(const RationalFunction& p,
                                                    bool with_preimage) const {
  Result result = reduce_to_window(p, with_preimage);
  if (relations_.empty()) return result;
  apply_relations(result, with_preimage);
  result.coordinates = entries_at(result.coordinates, kept_);
  return result;
}

RationalFunction PolynomialReducer::polynomial(const Vector& coordinates) const {
  Vector terms;
  for (std::size_t i = 0; i < exponents_.size(); ++i)
    terms.push_back(coordinates[i] * pow(RationalFunction(x_), exponents_[i]));
  return add_all(std::move(terms));
}

}  // namespace oremod::detail
