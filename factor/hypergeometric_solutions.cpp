// Petkovšek's problem (1992), solved by local types as in van Hoeij, "Finite singularities and
// hypergeometric solutions of linear recurrence equations" (1999): up to a rational factor, a
// solution's quotient has one exponent for each orbit, and its shape at infinity is known.
#include <oremod/factor/solutions.hpp>

#include <algorithm>
#include <set>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/detail/limits.hpp>

#include <oremod/factor/detail/local_types.hpp>

#include <oremod/factor/detail/newton_polygon.hpp>
#include <oremod/ore/arith/detail/orbits.hpp>
#include <oremod/ore/arith/normal_form.hpp>
#include <oremod/ore/modular/detail/krylov.hpp>

namespace oremod {
namespace {

using detail::Place;
using detail::q_logarithm;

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
  // A common factor of the results is a prime of the steps, so no gcd is needed to find it.
  std::vector<Polynomial> rests;
  std::set<Polynomial> primes;
  for (long i = 0; i <= a.order(); ++i) {
    rests.push_back(a.coefficients()[i].numerator());
    for (const auto& entry : (steps[i] *= common).factors()) primes.insert(entry.first);
  }
  const auto divide_all = [&](const Polynomial& prime) {
    std::map<std::size_t, Polynomial> quotients;
    for (std::size_t i = 0; i < rests.size(); ++i) {
      if (steps[i].exponent_of(prime) > 0) continue;
      std::optional<Polynomial> rest = exact_quotient(rests[i], prime);
      if (!rest) return false;
      quotients[i] = std::move(*rest);
    }
    for (std::size_t i = 0; i < rests.size(); ++i) {
      if (quotients.contains(i)) rests[i] = std::move(quotients[i]);
      if (!quotients.contains(i)) steps[i] /= Factored::of_irreducible(prime);
    }
    return true;
  };
  for (const Polynomial& prime : primes) {
    while (divide_all(prime)) checkpoint();
  }
  Vector coefficients;
  for (long i = 0; i <= a.order(); ++i) coefficients.push_back(rests[i] * steps[i].expand());
  return {a.ring(), std::move(coefficients)};
}

/// A quotient that behaves like constant·x^slope at a place.
struct Edge {
  long slope;
  RationalFunction constant;
};

/// Of constants that differ by powers of q, it keeps the highest at infinity and the lowest at 0.
std::vector<Edge> newton_polygon(const Operator& a, Place place) {
  const Shift& sigma = detail::shift_of(a);
  const Symbol x = sigma.variable();
  std::vector<Edge> edges;
  for (const auto& [rise, terms] : detail::newton_edges(a, place)) {
    if (rise.get_den() != 1) continue;
    const long slope = rise.get_num().get_si();
    RationalFunction edge;
    for (const auto& [i, c] : terms)
      edge += (sigma.q() ? sigma.point(slope * i * (i - 1) / 2) : 1) * c * pow(Polynomial(x), i);
    for (const RationalFunction& root : rational_roots(edge.numerator(), x)) {
      if (root.is_zero()) continue;
      const auto twin = std::ranges::find_if(edges, [&](const Edge& other) {
        return other.slope == slope && q_logarithm(root / other.constant, sigma);
      });
      if (twin == edges.end()) {
        edges.push_back({slope, root});
      } else if ((q_logarithm(root / twin->constant, sigma) > 0) == (place == Place::infinity)) {
        twin->constant = root;
      }
    }
  }
  std::ranges::stable_sort(edges, {}, &Edge::slope);
  return edges;
}

/// Roots and growths modulo a prime, where most differences are seen to be no small integer.
class Residues {
 public:
  Residues(const Vector& roots, const std::vector<Vector>& tables) : roots_(reduce(roots)) {
    for (const Vector& table : tables) tables_.push_back(reduce(table));
  }

  bool may_leave_a_degree(const std::vector<detail::SingularOrbit>& orbits,
                          const std::vector<long>& exponents) const {
    const detail::PrimeField& field = point_.field();
    detail::Word growth = 0;
    for (std::size_t i = 0; i < tables_.size(); ++i)
      growth = field.add(growth, tables_[i][exponents[i] + orbits[i].poles]);
    return !all_small_ || std::ranges::any_of(roots_, [&](detail::Word root) {
      return field.subtract(root, growth) >> 50U == 0;
    });
  }

 private:
  detail::Words reduce(const Vector& values) {
    for (const RationalFunction& f : values)
      all_small_ = all_small_ && f.numerator().height() < f.denominator().height() + 36;
    return detail::values_at(values, point_);
  }

  detail::RandomPoint point_;
  bool all_small_ = true;
  detail::Words roots_;
  std::vector<detail::Words> tables_;
};

class Search {
 public:
  explicit Search(Operator a)
      : a_(std::move(a)), sigma_(detail::shift_of(a_)), x_(sigma_.variable()) {}

  std::vector<HypergeometricSolutions> run() {
    if (a_.order() == 1) {
      const auto [kernel, shell] = rational_normal_form(
          Factored(-a_.coefficients()[0]) / Factored(a_.coefficients()[1]), sigma_);
      return {{kernel, {shell.expand()}}};
    }
    const std::vector<Edge> at_infinity = newton_polygon(a_, Place::infinity);
    if (at_infinity.empty()) return {};
    orbits_ = detail::singular_orbits(a_);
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
  /// For each orbit and each of its exponents from the least up, what its lowest term adds to the
  /// power of n at infinity, or in the q-case what it multiplies the quotient at 0 by.
  std::vector<Vector> contributions() const {
    std::vector<Vector> tables;
    for (const detail::SingularOrbit& orbit : orbits_) {
      Vector local;
      for (const auto& place : orbit.places)
        local.push_back(
            detail::monic_coefficient(place.prime, x_, sigma_.q() ? 0 : orbit.degree - 1));
      Vector& table = tables.emplace_back();
      for (long exponent = -orbit.poles; exponent <= orbit.zeros; ++exponent) {
        RationalFunction& total = table.emplace_back(sigma_.q() ? 1 : 0);
        const std::vector<long> exponents = orbit.lowest_exponents(exponent);
        for (std::size_t i = 0; i < local.size(); ++i)
          total =
              sigma_.q() ? total * pow(local[i], exponents[i]) : total + local[i] * exponents[i];
      }
    }
    return tables;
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
    const std::vector<Vector> tables = contributions();
    detail::TypeSieve sieve(a_, orbits_, edge.constant);
    const Residues residues(roots, tables);
    detail::for_each_type(orbits_, edge.slope, steps_, [&](const std::vector<long>& exponents) {
      if (!residues.may_leave_a_degree(orbits_, exponents)) return;
      RationalFunction growth;
      for (std::size_t i = 0; i < tables.size(); ++i)
        growth += tables[i][exponents[i] + orbits_[i].poles];
      Integer degree = -1;
      for (const RationalFunction& root : roots)
        degree = std::max(degree, (root - growth).as_integer().value_or(-1));
      if (degree < 0) return;
      steps_ += detail::enforce(detail::argument_limit, degree) / 8;
      if (sieve.admits(exponents, 0, degree.get_si())) attempt(edge.constant, exponents);
    });
  }

  /// The lowest term takes the highest constant at infinity, so its multiples are polynomials in
  /// 1/x. Their shape at zero must match an edge there.
  void search_q(const Edge& edge) {
    const std::vector<Vector> tables = contributions();
    for (const Edge& low : newton_polygon(a_, Place::zero)) {
      const RationalFunction monomial = edge.constant * pow(RationalFunction(x_), low.slope);
      detail::TypeSieve sieve(a_, orbits_, monomial);
      detail::for_each_type(orbits_, edge.slope - low.slope, steps_, [&](const auto& exponents) {
        RationalFunction rest = low.constant / edge.constant;
        for (std::size_t i = 0; i < tables.size(); ++i)
          rest /= tables[i][exponents[i] + orbits_[i].poles];
        steps_ += 10;
        const long valuation = q_logarithm(rest, sigma_).value_or(1);
        if (valuation <= 0 &&
            sieve.admits(exponents, detail::enforce(detail::argument_limit, valuation), 0))
          attempt(monomial, exponents, valuation);
      });
    }
  }

  /// The solutions of a type are its lowest term times x^valuation times polynomials.
  void attempt(const RationalFunction& monomial, const std::vector<long>& exponents,
               long valuation = 0) {
    const Factored plain = detail::quotient_of_type(orbits_, exponents, x_);
    Factored lowest;
    for (std::size_t i = 0; i < orbits_.size(); ++i) {
      const std::vector<long> own = orbits_[i].lowest_exponents(exponents[i]);
      for (std::size_t j = 0; j < own.size(); ++j) {
        const Polynomial& prime = orbits_[i].places[j].prime;
        lowest *=
            pow(Factored::of_irreducible(prime) / Factored(prime.leading_coefficient(x_)), own[j]);
      }
    }
    if (sigma_.q()) lowest *= Factored(sigma_.point(valuation));
    steps_ += 2'000;
    Vector multiples = polynomial_solutions(twisted(a_, Factored(monomial) * lowest));
    if (multiples.empty()) return;
    const RationalFunction shell = shift_antiquotient(lowest / plain, sigma_).value().expand();
    found_.push_back({Factored(monomial) * plain, detail::scaled(shell, std::move(multiples))});
  }

  Operator a_;
  Shift sigma_;
  Symbol x_;
  std::vector<detail::SingularOrbit> orbits_;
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
