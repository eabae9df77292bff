#include <oremod/modules/reduction/detail/reduction.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>

namespace oremod::detail {

std::vector<PolarPart::Fraction> PolarPart::terms(Symbol x) const {
  std::vector<Fraction> result;
  long left = order;
  for (RationalFunction rest = numerator; !rest.is_zero(); --left) {
    PolynomialDivision step = divide(rest, prime, x);
    Vector digit = coefficients_in(step.remainder, x);
    for (long i = 0; i < std::ssize(digit); ++i) {
      if (!digit[i].is_zero())
        result.push_back({i, Factored::of_irreducible(prime, left), std::move(digit[i])});
    }
    rest = std::move(step.quotient);
  }
  return result;
}

long kernel_degree(const Factored& kernel, Symbol x) {
  return kernel.poles(x).degree(x) + std::max(0L, kernel.degree(x));
}

/// Reduces several numerators over one denominator, so that they share every inverse.
class Reduction::Batch {
 public:
  Batch(const Reduction& reduction, std::size_t size, Parts parts)
      : reduction_(reduction),
        sigma_(reduction.sigma_),
        x_(sigma_.variable()),
        parts_(parts),
        whole_(parts != Parts::polar),
        results_(size),
        polynomials_(size) {}

  std::vector<Reduced> run(const Vector& numerators, const Factored& factor,
                           const std::vector<Polynomial>& targets) {
    const Factored denominator = factor.poles(x_);
    if (whole_) take_polynomial_parts(numerators, factor, denominator);
    for (const Orbit& orbit : orbits_of(denominator, sigma_)) {
      std::map<long, Poles> poles;
      for (const auto& [position, order] : orbit.exponents)
        poles[position] = partial_fractions(numerators, factor, sigma_.move(orbit.base, position));
      gather(std::move(poles), target_position(orbit, targets));
    }
    if (whole_) reduce_polynomials();
    return std::move(results_);
  }

 private:
  /// numerators[i]/prime^order, not necessarily in lowest terms.
  struct Poles {
    Polynomial prime;
    long order = 0;
    Vector numerators;

    bool is_gone() const { return order == 0 || is_zero(numerators); }
  };

  void for_each(const std::function<void(std::size_t)>& body) const {
    if (results_.size() > 4) return parallel_for(results_.size(), body);
    for (std::size_t i = 0; i < results_.size(); ++i) body(i);
  }

  /// In the q-case the pole at 0 belongs to the polynomial part, which is a Laurent polynomial.
  void take_polynomial_parts(const Vector& numerators, const Factored& factor,
                             const Factored& denominator) {
    const RationalFunction top = (factor * denominator).expand();
    const long spare = denominator.degree(x_) - top.numerator().degree(x_);
    if (std::ranges::any_of(numerators, [&](const RationalFunction& f) {
          return f.numerator().degree(x_) >= spare;
        })) {
      for_each([&](std::size_t i) { polynomials_[i] = numerators[i] * top; });
      for (const auto& [prime, order] : denominator.factors()) {
        const PrimePower modulus(prime, order, x_);
        for_each([&](std::size_t i) { polynomials_[i] = modulus.quotient(polynomials_[i]); });
      }
    }
    if (!sigma_.q() || denominator.exponent_of(x_) == 0) return;
    const Poles at_zero = partial_fractions(numerators, factor, x_);
    for_each([&](std::size_t i) {
      polynomials_[i] += at_zero.numerators[i] / pow(at_zero.prime, at_zero.order);
    });
  }

  Poles partial_fractions(const Vector& numerators, const Factored& factor,
                          const Polynomial& prime) const {
    Poles poles{prime, -factor.exponent_of(prime), Vector(numerators.size())};
    const RationalFunction unit =
        residue(factor * Factored::of_irreducible(prime, poles.order), prime, poles.order, x_);
    const PrimePower modulus(prime, poles.order, x_);
    for_each([&](std::size_t i) {
      poles.numerators[i] = modulus.remainder(modulus.remainder(numerators[i]) * unit);
    });
    return poles;
  }

  long target_position(const Orbit& orbit, const std::vector<Polynomial>& targets) const {
    for (const Polynomial& target : targets) {
      if (const auto position = sigma_.distance(orbit.base, target))
        return enforce(distance_limit, *position);
    }
    const long deepest = std::ranges::max_element(orbit.exponents, {}, [](const auto& entry) {
                           return entry.second;
                         })->first;
    return sigma_.distance(orbit.base, reduction_.representative(sigma_.move(orbit.base, deepest)))
        ->get_si();
  }

  void gather(std::map<long, Poles> poles, long target) {
    while (!poles.empty() && (poles.begin()->first < target || poles.rbegin()->first > target)) {
      const long direction = poles.begin()->first < target ? 1 : -1;
      auto node = poles.extract(direction > 0 ? poles.begin() : std::prev(poles.end()));
      long stop = target;
      if (!poles.empty())
        stop = direction > 0 ? std::min(stop, poles.begin()->first)
                             : std::max(stop, poles.rbegin()->first);
      Poles moved = travel(std::move(node.mapped()), direction, std::abs(stop - node.key()));
      if (!moved.is_gone()) merge(poles[stop], std::move(moved));
    }
    if (!poles.empty()) record(poles.begin()->second);
  }

  /// Moves are linear, so the second half of a long way is taken by a basis of small numerators.
  /// A certificate has a summand for each move, and would gain nothing.
  Poles travel(Poles poles, long direction, long steps) {
    const long size = poles.order * poles.prime.degree(x_);
    if (parts_ == Parts::all || steps < 4 * size + 2) {
      for (; steps > 0 && !poles.is_gone(); --steps) poles = move(poles, direction);
      return poles;
    }
    poles = travel(std::move(poles), direction, steps / 2);
    if (poles.is_gone()) return poles;
    Poles basis{poles.prime, poles.order, {}};
    for (long j = 0; j < poles.order * poles.prime.degree(x_); ++j)
      basis.numerators.push_back(pow(RationalFunction(x_), j));
    Batch rest(reduction_, basis.numerators.size(), parts_);
    Poles result = rest.travel(std::move(basis), direction, steps - steps / 2);
    const Matrix images = Matrix::from_rows({result.numerators, rest.polynomials_});
    result.numerators.resize(results_.size());
    for_each([&](std::size_t i) {
      Vector weights = coefficients_in(poles.numerators[i], x_);
      weights.resize(images.column_count());
      Vector image = images * weights;
      result.numerators[i] = std::move(image[0]);
      polynomials_[i] += image[1];
    });
    return result;
  }

  static void merge(Poles& into, Poles other) {
    if (into.order < other.order) std::swap(into, other);
    if (other.order > 0)
      add_multiple(into.numerators, pow(into.prime, into.order - other.order), other.numerators);
  }

  /// Upwards, a/Pᵐ = w·g + polynomial ≡ u·σ(g) + polynomial. Downwards, u and w change places.
  Poles move(const Poles& poles, long direction) {
    const Factored& source = direction > 0 ? reduction_.w_ : reduction_.u_;
    const Factored& sink = direction > 0 ? reduction_.u_ : reduction_.w_;
    const Factored pole = Factored::of_irreducible(poles.prime, -poles.order);
    const PrimePower modulus(poles.prime, poles.order, x_);
    const RationalFunction& inverse =
        reduction_.inverse_of_source(direction, poles.prime, poles.order);

    const Factored landed = sink * sigma_(pole, direction);
    Poles result{sigma_.move(poles.prime, direction), 0, Vector(results_.size())};
    result.order = std::max(0L, -landed.exponent_of(result.prime));
    if (!whole_ && result.order == 0) return result;
    const Factored cofactor = landed * Factored::of_irreducible(result.prime, result.order);
    const RationalFunction multiplier =
        whole_ ? cofactor.expand() : residue(cofactor, result.prime, result.order, x_);
    const PrimePower next_modulus(result.prime, result.order, x_);
    const RationalFunction expanded_source = whole_ ? source.expand() : 0;

    for_each([&](std::size_t i) {
      const RationalFunction g = modulus.remainder(poles.numerators[i] * inverse);
      const RationalFunction moved = sigma_(g, direction);
      PolynomialDivision parts = next_modulus.divide(moved * multiplier);
      result.numerators[i] = std::move(parts.remainder);
      if (!whole_) return;
      // The numerator is the remainder of source·g.
      polynomials_[i] += parts.quotient - modulus.quotient(expanded_source * g);
      if (parts_ != Parts::all) return;
      results_[i].certificate +=
          direction > 0 ? Certificate(-g, source * pole) : Certificate(moved, landed);
    });
    return result;
  }

  void record(const Poles& poles) {
    for_each([&](std::size_t i) {
      if (poles.numerators[i].is_zero()) return;
      Polynomial numerator = poles.numerators[i].numerator();
      long order = poles.order;
      for (; auto quotient = exact_quotient(numerator, poles.prime); --order)
        numerator = std::move(*quotient);
      results_[i].polar.push_back(
          {poles.prime, order, {std::move(numerator), poles.numerators[i].denominator()}});
    });
  }

  void reduce_polynomials() {
    const PolynomialReducer& reducer = reduction_.polynomials();
    for_each([&](std::size_t i) {
      PolynomialReducer::Result reduced = reducer.reduce(polynomials_[i], parts_ == Parts::all);
      results_[i].coordinates = std::move(reduced.coordinates);
      results_[i].certificate += Certificate(std::move(reduced.preimage), reduction_.w_);
    });
  }

  const Reduction& reduction_;
  const Shift& sigma_;
  Symbol x_;
  Parts parts_;
  bool whole_;
  std::vector<Reduced> results_;
  Vector polynomials_;
};

Reduction::Reduction(const Factored& kernel, const Shift& sigma)
    : kernel_(kernel),
      sigma_(sigma),
      u_(kernel * kernel.poles(sigma.variable())),
      w_(sigma(kernel.poles(sigma.variable()), -1)),
      orbits_(orbits_of(u_ / w_, sigma)) {}

const PolynomialReducer& Reduction::polynomials() const {
  const std::lock_guard lock(mutex_);
  if (!polynomials_) polynomials_.emplace(u_.expand(), w_.expand(), shift_ring(sigma_));
  return *polynomials_;
}

const RationalFunction& Reduction::inverse_of_source(long direction, const Polynomial& prime,
                                                     long order) const {
  const std::lock_guard lock(mutex_);
  const std::tuple key(direction, prime, order);
  if (const auto known = inverses_.find(key); known != inverses_.end()) return known->second;
  return inverses_[key] =
             residue(pow(direction > 0 ? w_ : u_, -1), prime, order, sigma_.variable());
}

Polynomial Reduction::representative(const Polynomial& prime) const {
  for (const Orbit& orbit : orbits_) {
    const std::optional<Integer> position = sigma_.distance(orbit.base, prime);
    if (!position) continue;
    const bool in_u = orbit.net_exponent() > 0;
    const long edge = in_u ? orbit.exponents.rbegin()->first : orbit.exponents.begin()->first;
    if (in_u ? *position >= edge : *position <= edge) break;
    return sigma_.move(prime, enforce(distance_limit, edge - *position));
  }
  return prime;
}

std::vector<Reduced> Reduction::reduce(const Vector& numerators, const Factored& factor,
                                       const std::vector<Polynomial>& targets, Parts parts) const {
  return Batch(*this, numerators.size(), parts).run(numerators, factor, targets);
}

Certificate Reduction::remainder(const Reduced& reduced) const {
  Certificate sum(polynomials().polynomial(reduced.coordinates), {});
  for (const PolarPart& part : reduced.polar)
    sum += Certificate(part.numerator, Factored::of_irreducible(part.prime, -part.order));
  return sum.combined();
}

}  // namespace oremod::detail
