#include <oremod/modules/functions/detail/omega.hpp>

#include <algorithm>

#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/normal_form.hpp>

namespace oremod::detail {
namespace {

const Term& of_two_variables(const Term& term) {
  if (term.variables().size() != 2)
    throw InputError("a telescoping module needs a term in two variables");
  return term;
}

}  // namespace

Shelled remove_shell(const Term& term, Symbol k) {
  const Term pure = pure_part(term);
  const Factored shell = rational_normal_form(pure.shift_quotient(k), term.shift(k)).shell;
  return {pure * pow(shell, -1), term.product().rational * shell};
}

Omega::Omega(const Term& term)
    : shelled_(remove_shell(of_two_variables(term), term.variables().at(1))),
      n_(term.shift(term.variables()[0])),
      n_quotient_(base().shift_quotient(n_.index())),
      reduction_(base().shift_quotient(term.variables()[1]), term.shift(term.variables()[1])) {
  const std::vector<PolarPart> poles =
      reduction_.reduce({1}, shell(), {}, Reduction::Parts::polar).front().polar;
  for (const PolarPart& pole : poles) {
    if (!integer_linear_type(pole.prime, n_, k())) throw NoTelescoper(pole.prime);
  }
  for (const PolarPart& pole : poles) add_pole(pole);
}

void Omega::add_pole(const PolarPart& pole) {
  term_poles_.push_back(pole.prime);
  for (PoleOrbit& orbit : orbits_) {
    if (std::ranges::any_of(orbit.primes, [&](const Polynomial& prime) {
          return k().distance(prime, pole.prime).has_value();
        })) {
      orbit.order = std::max(orbit.order, pole.order);
      return;
    }
  }
  PoleOrbit orbit{{pole.prime}, pole.order, pole.prime.degree(k().variable())};
  const long period = integer_linear_type(pole.prime, n_, k())->first;
  while (std::ssize(orbit.primes) < period)
    orbit.primes.push_back(reduction_.representative(n_.move(orbit.primes.back(), 1)));

  orbits_.push_back(std::move(orbit));
}

Factored over_base(const Term& term, const Term& base) {
  std::optional<Factored> ratio = term.ratio_to(base);
  if (!ratio) throw InputError("the term is not a rational multiple of the module's");
  return std::move(*ratio);
}

std::size_t Omega::polar_dimension() const {
  std::size_t total = 0;
  for (const PoleOrbit& orbit : orbits_) total += orbit.dimension();
  return total;
}

std::vector<Factored> Omega::basis() const {
  std::vector<Factored> result;
  for (const long exponent : reduction_.polynomials().exponents())
    result.push_back(Factored::of_irreducible(k().variable(), exponent));
  std::ranges::move(polar_basis(), std::back_inserter(result));
  return result;
}

std::vector<Factored> Omega::polar_basis() const {
  std::vector<Factored> result;
  for (const PoleOrbit& orbit : orbits_) {
    for (long order = 1; order <= orbit.order; ++order) {
      for (const Polynomial& prime : orbit.primes) {
        for (long i = 0; i < orbit.degree; ++i)
          result.push_back(Factored::of_irreducible(k().variable(), i) *
                           Factored::of_irreducible(prime, -order));
      }
    }
  }
  return result;
}

long polar_order(const Omega& omega) {
  const std::vector<Factored> basis = omega.polar_basis();
  std::vector<Polynomial> targets;
  for (const PoleOrbit& orbit : omega.orbits())
    targets.insert(targets.end(), orbit.primes.begin(), orbit.primes.end());
  const Symbol x = omega.k().variable();
  const auto class_of = [&](const Factored& f) {
    Vector result(enforce(dimension_limit, basis.size()));
    const std::vector<Reduced> reduced =
        omega.reduction().reduce({1}, f, targets, Reduction::Parts::polar);
    for (const PolarPart& part : reduced[0].polar) {
      for (auto& [power, pole, c] : part.terms(x))
        result.at(std::ranges::find(basis, Factored::of_irreducible(x, power) / pole) -
                  basis.begin()) = std::move(c);
    }
    return result;
  };
  std::vector<Vector> columns;
  columns.reserve(basis.size());
  for (const Factored& each : basis)
    columns.push_back(class_of(omega.n()(each) * omega.n_quotient()));
  return order_of(
      OreModule(shift_ring(omega.n()), Matrix::from_columns(basis.size(), std::move(columns)))
          .element(class_of(omega.shell())));
}

std::size_t enforce_size(const Omega& omega) {
  // The kernel's degree is the dimension of N, or one more, and it is known before any expansion.
  enforce(polynomial_part_limit, kernel_degree(omega.reduction().kernel(), omega.k().variable()));
  return enforce(dimension_limit, omega.polynomial_dimension() + omega.polar_dimension());
}

}  // namespace oremod::detail
