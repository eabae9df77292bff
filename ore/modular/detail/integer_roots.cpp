#include <oremod/ore/modular/detail/integer_roots.hpp>

#include <algorithm>
#include <set>

#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {
namespace {

/// Whether Fujiwara's bound puts every root within 2⁵⁹, where residues name integers.
bool has_small_roots(const Polynomial& p, Symbol x) {
  const std::vector<Polynomial> c = p.coefficients(x);
  for (long gap = 1; gap < std::ssize(c); ++gap) {
    if (c[c.size() - 1 - gap].height() - c.back().height() >= 57 * gap) return false;
  }
  return true;
}

std::set<Integer> ordinary_candidates(Polynomial p, Symbol x) {
  for (const Symbol other : p.symbols()) {
    if (other != x) p = p.leading_coefficient(other);
  }
  std::set<Integer> result;
  if (!p.contains(x)) return result;
  p = p / p.content();
  if (p.degree(x) == 1 || !has_small_roots(p, x)) {
    for (const auto& [factor, exponent] : irreducible_factors(p).second) {
      if (factor.degree(x) == 1 && factor.leading_integer() == 1)
        result.insert(-factor.coefficient(x, 0).leading_integer());
    }
    return result;
  }
  RandomPoint point;
  RandomPoint other;
  const Word prime = point.field().prime();
  const Words image = other.restrict(p, x);
  for (const Word root : point.field().roots(point.restrict(p, x))) {
    const Integer j = root > prime / 2 ? Integer(Integer(root) - prime) : Integer(root);
    if (other.field().evaluate(image, other.field().reduce(j)) == 0) result.insert(j);
  }
  return result;
}

/// At x = qʲ the lowest powers of q must cancel, so two coefficients tie.
std::set<Integer> q_candidates(const Polynomial& p, Symbol x, Symbol q) {
  std::vector<std::pair<long, long>> corners;
  const std::vector<Polynomial> c = p.coefficients(x);
  std::set<long> ties;
  for (long i = 0; i < std::ssize(c); ++i) {
    if (c[i].is_zero()) continue;
    const long height = c[i].valuation(q);
    for (const auto& [j, other] : corners) {
      if ((other - height) % (i - j) == 0) ties.insert((other - height) / (i - j));
    }
    corners.emplace_back(i, height);
  }
  RandomPoint point;
  const Words image = point.restrict(p, x);
  std::set<Integer> result;
  for (const long j : ties) {
    if (point.field().evaluate(image, point.field().power(point[q], j)) == 0) result.insert(j);
  }
  return result;
}

}  // namespace

std::vector<Integer> integer_roots(const Polynomial& p, const Shift& sigma,
                                   std::optional<long> least) {
  const Symbol x = sigma.variable();
  std::vector<Integer> roots;
  if (!p.contains(x)) return roots;
  if (holds_constant(p)) {
    const Polynomial plain = settled(p).numerator();
    if (plain != p && !plain.is_zero()) return integer_roots(plain, sigma, least);
    if (plain.is_zero() || (sigma.q() && !are_independent({p})))
      throw Unsupported("cannot decide where " + p.to_string() + " vanishes");
    if (!are_independent({p})) return possible_integer_roots(p, x, least);
  }
  for (const Integer& j : sigma.q() ? q_candidates(p, x, *sigma.q()) : ordinary_candidates(p, x)) {
    if (least && j < *least) continue;
    if (RationalFunction(p).substitute(x, sigma.q() ? sigma.point(j.get_si()) : j).is_zero())
      roots.push_back(j);
  }
  return roots;
}

void Threshold::raise_to(const Integer& index) {
  if (index > value_) value_ = enforce(index_limit, index);
}

void Threshold::pass_roots(const Polynomial& p) {
  if (!p.contains(sigma_.variable()) || std::ranges::find(seen_, p) != seen_.end()) return;
  seen_.push_back(p);
  for (const Integer& root : integer_roots(p, sigma_, value_)) raise_to(root + 1);
}

void Threshold::pass_poles(const std::vector<RationalFunction>& functions) {
  for (const RationalFunction& f : functions) pass_roots(f.denominator());
}

}  // namespace oremod::detail
