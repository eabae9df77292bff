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

void append(Omega::Classes& to, Omega::Classes more) {
  std::ranges::move(more.coordinates, std::back_inserter(to.coordinates));
  std::ranges::move(more.certificates, std::back_inserter(to.certificates));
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
  targets_.insert(targets_.end(), orbit.primes.begin(), orbit.primes.end());
  orbits_.push_back(std::move(orbit));
}

Factored Omega::over_base(const Term& term) const {
  std::optional<Factored> ratio = term.ratio_to(base());
  if (!ratio) throw InputError("the term is not a rational multiple of the module's");
  return std::move(*ratio);
}

std::size_t Omega::polar_dimension() const {
  std::size_t total = 0;
  for (const PoleOrbit& orbit : orbits_) total += orbit.dimension();
  return total;
}

std::vector<Factored> Omega::basis() const {
  const auto power = [&](long exponent) {
    return Factored::of_irreducible(k().variable(), exponent);
  };
  std::vector<Factored> result;
  for (const long exponent : reduction_.polynomials().exponents())
    result.push_back(power(exponent));
  for (const PoleOrbit& orbit : orbits_) {
    for (long order = 1; order <= orbit.order; ++order) {
      for (const Polynomial& prime : orbit.primes) {
        for (long i = 0; i < orbit.degree; ++i)
          result.push_back(power(i) * Factored::of_irreducible(prime, -order));
      }
    }
  }
  return result;
}

Vector Omega::coordinates(const Reduced& reduced) const {
  const Symbol x = k().variable();
  Vector result = reduced.coordinates;
  std::size_t placed = 0;
  for (const PoleOrbit& orbit : orbits_) {
    const std::size_t first = result.size();
    result.resize(first + orbit.dimension());
    for (const PolarPart& part : reduced.polar) {
      const auto index = std::ranges::find(orbit.primes, part.prime) - orbit.primes.begin();
      if (index == std::ssize(orbit.primes) || part.order > orbit.order) continue;
      ++placed;
      long order = part.order;
      for (Vector& digit : part.digits(x)) {
        const long offset = (--order * std::ssize(orbit.primes) + index) * orbit.degree;
        std::ranges::move(digit, &result[first + offset]);
      }
    }
  }
  if (placed != reduced.polar.size())
    throw InputError("the term has a pole that this module does not hold");
  return result;
}

Omega::Classes Omega::classes(const Vector& numerators, const Factored& factor,
                              Reduction::Parts parts) const {
  Classes result;
  for (Reduced& reduced : reduction_.reduce(numerators, factor, targets_, parts)) {
    result.coordinates.push_back(coordinates(reduced));
    result.certificates.push_back(std::move(reduced.certificate));
  }
  return result;
}

Omega::Classes Omega::polynomial_images(const RationalFunction& image,
                                        const Factored& factor) const {
  const Symbol x = k().variable();
  Vector numerators;
  long deepest = 0;
  for (const long exponent : reduction_.polynomials().exponents()) {
    deepest =
        std::max(deepest, numerators.emplace_back(pow(image, exponent)).denominator().degree(x));
  }
  if (numerators.empty()) return {};
  return classes(scaled(pow(RationalFunction(x), deepest), std::move(numerators)),
                 factor * Factored::of_irreducible(x, -deepest));
}

Omega::Classes Omega::polar_steps(Reduction::Parts parts) const {
  enforce(dimension_limit, polar_dimension());
  Classes result;
  for (const PoleOrbit& orbit : orbits_) {
    const std::size_t first = result.coordinates.size();
    result.coordinates.resize(first + orbit.dimension());
    result.certificates.resize(first + orbit.dimension());
    for (std::size_t j = 0; j < orbit.primes.size(); ++j) {
      // All orders at once, over the highest.
      const Polynomial& prime = orbit.primes[j];
      Vector numerators;
      for (long order = 1; order <= orbit.order; ++order) {
        for (long i = 0; i < orbit.degree; ++i)
          numerators.push_back(n_(RationalFunction(pow(prime, orbit.order - order) *
                                                   pow(Polynomial(k().variable()), i))));
      }
      Classes part = classes(
          numerators, n_quotient_ * n_(Factored::of_irreducible(prime, -orbit.order)), parts);
      for (std::size_t i = 0; i < numerators.size(); ++i) {
        const std::size_t column =
            first + (i / orbit.degree * orbit.primes.size() + j) * orbit.degree + i % orbit.degree;
        result.coordinates[column] = std::move(part.coordinates[i]);
        result.certificates[column] = std::move(part.certificates[i]);
      }
    }
  }
  return result;
}

const Omega::Classes& Omega::steps() const {
  const std::lock_guard lock(mutex_);
  if (!steps_) {
    report("computing the connection, of dimension " +
           std::to_string(polynomial_dimension() + polar_dimension()));
    Classes all = polynomial_images(k().variable(), n_quotient_);
    append(all, polar_steps(Reduction::Parts::all));
    steps_ = std::move(all);
  }
  return *steps_;
}

std::size_t enforce_size(const Omega& omega) {
  // The kernel's degree is the dimension of N, or one more, and it is known before any expansion.
  enforce(polynomial_part_limit, kernel_degree(omega.reduction().kernel(), omega.k().variable()));
  return enforce(dimension_limit, omega.polynomial_dimension() + omega.polar_dimension());
}

}  // namespace oremod::detail
