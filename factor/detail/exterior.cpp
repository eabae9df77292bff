// The maximal minors of a right factor's solutions are one hypergeometric term times rational
// functions, among which are the factor's coefficients. So they solve an exterior power of the
// operator's system. The term's quotient is known up to finitely many local types, and a sieve
// modulo a prime discards nearly all of those.

#include <oremod/factor/detail/factor_search.hpp>

#include <set>

#include <oremod/factor/detail/horizontal.hpp>
#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/factor/detail/local_types.hpp>
#include <oremod/factor/detail/newton_polygon.hpp>
#include <oremod/factor/solutions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/detail/connection.hpp>
#include <oremod/ore/detail/indicial.hpp>
#include <oremod/ore/euclid.hpp>

namespace oremod::detail {
namespace {

/// Up to this dimension, the scalar equation of an exterior power is small enough to be solved.
constexpr std::size_t most_for_scalar_equation = 20;

/// The quotient of a factor's Casoratian behaves like constant·n^slope.
struct Shape {
  long order;
  long slope;
  RationalFunction constant;

  bool operator==(const Shape& other) const = default;
};

std::vector<Shape> shapes_of_factors(const Operator& a, long order) {
  const Symbol x = shift_of(a).variable();
  std::vector<Shape> shapes{{0, 0, 1}};
  for (const auto& [slope, f, multiplicity] : growth_rates(a)) {
    const long size = f.degree(x) * slope.get_den().get_si();
    const RationalFunction norm = monic_coefficient(f, x, 0) * (size % 2 == 0 ? 1 : -1);
    for (long copy = 0; copy < multiplicity; ++copy) {
      for (const Shape& each : std::vector(shapes)) {
        const Shape next{each.order + size, each.slope + f.degree(x) * slope.get_num().get_si(),
                         each.constant * norm};
        if (next.order <= order && std::ranges::count(shapes, next) == 0) shapes.push_back(next);
      }
    }
  }
  std::erase_if(shapes, [&](const Shape& each) { return each.order != order; });
  return shapes;
}

class ExteriorPower {
 public:
  ExteriorPower(const Operator& a, long order)
      : a_(a),
        order_(order),
        power_(exterior_power(generic_solution(a).module(), order)),
        size_(static_cast<long>(power_.dimension())) {}

  FactorSearch search(std::optional<long> degree_bound) {
    if (!shift_of(a_).q()) {
      FactorSearch found = with_retries([&] { return by_local_types(degree_bound); });
      if (found.factor || found.is_complete) return found;
    }
    if (power_.dimension() > most_for_scalar_equation) return {};
    const auto classes = hypergeometric_solutions(annihilator(power_.basis_element(0)));
    for (const HypergeometricSolutions& each : classes) {
      if (auto factor = with_quotient(each.quotient)) return {factor};
    }
    return {std::nullopt, classes.empty()};
  }

 private:
  FactorSearch by_local_types(std::optional<long> degree_bound) {
    const std::vector<Shape> shapes = shapes_of_factors(a_, order_);
    if (shapes.empty()) return {std::nullopt, true};
    const std::vector<SingularOrbit> orbits = singular_orbits(a_, order_);
    // The lowest term of a type is among those that the bound allows for.
    const long degree = enforce(argument_limit, degree_bound.value_or(2 * degree_of(a_) + 30));
    FactorSearch result{std::nullopt, degree_bound.has_value()};
    long steps = 0;
    for (const auto& [order, slope, constant] : shapes) {
      TypeSieve sieve(a_, orbits, constant, order_);
      for_each_type(orbits, slope, steps, [&, &c = constant](const std::vector<long>& exponents) {
        if (result.factor) return;
        steps += degree * size_ * size_ / 10'000;
        if (!sieve.admits(exponents, 0, degree)) return;
        steps += 2'000;
        result.is_complete = false;
        result.factor = with_quotient(Factored(c) *
                                      quotient_of_type(orbits, exponents, shift_of(a_).variable()));
      });
    }
    return result;
  }

  /// The minors on the first order + 1 shifts come first, and leave out the last shift first.
  std::optional<Operator> with_quotient(const Factored& quotient) {
    if (!dual_) dual_ = exterior_power(dual(generic_solution(a_).module()), order_).connection();
    const Factored backward =
        Factored(a_.leading_coefficient()) * pow(quotient, -1).poles(shift_of(a_).variable());
    for (const Vector& minors : horizontal_vectors(OreModule(a_.ring(), quotient.expand() * *dual_),
                                                   backward, {.extra_degree = degree_of(a_)})) {
      Vector coefficients;
      for (long i = 0; i <= order_; ++i)
        coefficients.push_back(minors[order_ - i] * (i % 2 == 0 ? 1 : -1));
      const Operator candidate(a_.ring(), std::move(coefficients));
      if (candidate.is_zero()) continue;
      if (Operator factor = gcrd(a_, candidate); factor.order() > 0) return factor;
    }
    return std::nullopt;
  }

  const Operator& a_;
  long order_;
  OreModule power_;
  long size_;
  std::optional<Matrix> dual_;
};

}  // namespace

FactorSearch right_factor_of_order(const Operator& a, long order,
                                   std::optional<long> degree_bound) {
  Integer dimension;
  mpz_bin_uiui(dimension.get_mpz_t(), a.order(), order);
  enforce(exterior_limit, dimension);
  report("looking for a right factor of order " + std::to_string(order));
  return ExteriorPower(a, order).search(degree_bound);
}

}  // namespace oremod::detail
