// With k = t·n and n → ∞, the quotients in k and n tend to functions κ(t) and ρ(t). Then N tends to
// the polynomials modulo the numerator of κ − 1, and Sₙ to the multiplication by ρ. The minimal
// polynomial of ρ on the limit of the term divides the characteristic polynomial of its
// telescoper. It is all of it if its degree is the dimension of a submodule that holds the term.

#include <oremod/telescoping/detail/critical_points.hpp>

#include <oremod/factor/detail/symmetry_plan.hpp>
#include <oremod/modules/functions/detail/omega.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

/// The leading coefficient in n of f(n, t·n), with k for t, as a fraction that is not cancelled.
struct LeadingPart {
  Polynomial above;
  Polynomial below;
  long degree = 0;

  LeadingPart(const Factored& f, Symbol n, Symbol k)
      : above(f.constant().get_num()), below(f.constant().get_den()) {
    for (const auto& [prime, exponent] : f.factors()) {
      const Polynomial scaled =
          RationalFunction(prime).substitute(k, Polynomial(k) * n).numerator();
      degree += scaled.degree(n) * exponent;
      (exponent > 0 ? above : below) *= pow(scaled.leading_coefficient(n), std::abs(exponent));
    }
  }
};

/// The multiplication by ρ modulo the critical polynomial, at a point.
class Multiplication {
 public:
  Multiplication(const Polynomial& critical, const LeadingPart& rho, Symbol k, RandomPoint& point)
      : field_(point.field()), modulus_(point.restrict(critical, k)) {
    if (std::ssize(modulus_) <= critical.degree(k)) throw Unlucky{};
    ModularEchelon echelon(field_);
    for (const Words& row : multiples(point.restrict(rho.below, k))) {
      if (echelon.insert(row)) throw Unlucky{};
    }
    rho_ = echelon.insert(reduced(field_.scale(point.restrict(rho.above, k), field_.negate(1))))
               .value();
    rho_.pop_back();
    PrimeField::trim(rho_);
  }

  Words characteristic_polynomial() const {
    return field_.characteristic_polynomial(multiples(rho_));
  }

  Words minimal_polynomial(Words f) const {
    for (ModularEchelon echelon(field_);; f = field_.multiply(f, rho_)) {
      f = reduced(f);
      if (auto relation = echelon.insert(f)) return *relation;
      PrimeField::trim(f);
    }
  }

 private:
  Words reduced(const Words& f) const {
    Words rest = field_.divide(f, modulus_).second;
    rest.resize(modulus_.size() - 1);
    return rest;
  }

  std::vector<Words> multiples(Words f) const {
    std::vector<Words> rows;
    while (rows.size() + 1 < modulus_.size()) {
      f = rows.emplace_back(reduced(f));
      f.insert(f.begin(), 0);
      PrimeField::trim(f);
    }
    return rows;
  }

  PrimeField field_;
  Words modulus_;
  Words rho_;
};

}  // namespace

std::optional<Invariants> invariants_by_critical_points(const Term& term) {
  if (term.q()) return std::nullopt;
  const Omega omega(term);
  const Symbol n = omega.n().variable();
  const Symbol k = omega.k().variable();
  if (!omega.orbits().empty() || !omega.shell().poles(k).is_one()) return std::nullopt;
  const LeadingPart kappa(omega.reduction().kernel(), n, k);
  const LeadingPart rho(omega.n_quotient(), n, k);
  const Polynomial critical = kappa.above - kappa.below;
  const long size = critical.degree(k);
  if (kappa.degree != 0 || rho.degree != 0 || size < 1 ||
      size != static_cast<long>(omega.polynomial_dimension()) ||
      gcd(critical, kappa.above * rho.below).contains(k))
    return std::nullopt;

  const Ring constants(Ring::Definition{"S", 1});
  const Polynomial start = LeadingPart(omega.shell(), n, k).above;
  const std::vector<Symbol> parameters =
      parameters_of({critical, rho.above, rho.below, start}, omega.k());
  const auto lifted = [&](const std::function<Words(const Multiplication&, RandomPoint&)>& of) {
    const std::vector<Polynomial> c = with_retries([&] {
      return reconstruct(parameters, [&](RandomPoint& point) {
        return of(Multiplication(critical, rho, k, point), point);
      });
    });
    return primitive_part(Operator(constants, {c.begin(), c.end()}));
  };

  // The term lies in all of N, or in one of the two eigenspaces of a reflection.
  const SymmetryPlan plan = plan_symmetries(TermSteps::of(omega));
  const std::vector<std::size_t> dimensions = planned_dimensions(omega, plan);
  if (plan.period > 1 || dimensions.size() > 2) return std::nullopt;
  long room = size;
  if (dimensions.size() == 2) {
    const Factored ratio = plan.reflections.front().map(omega.shell()) / omega.shell();
    if (!ratio.factors().empty() || abs(ratio.constant()) != 1) return std::nullopt;
    // The constants span the first eigenspace, up to lower terms.
    room = static_cast<long>(dimensions[omega.shell().degree(k) % 2]);
  }
  const Operator own = lifted([&](const Multiplication& by_rho, RandomPoint& point) {
    return by_rho.minimal_polynomial(point.restrict(start, k));
  });
  if (own.order() != room) return std::nullopt;
  Invariants result{own.coefficients(), {own.coefficients()}, Invariants::Source::critical_points};
  if (room == size) return result;
  const Operator all = lifted([](const Multiplication& by_rho, RandomPoint& /*point*/) {
    return by_rho.characteristic_polynomial();
  });
  result.eigenspaces.insert(result.eigenspaces.begin() + (2 * room >= size ? 1 : 0),
                            primitive_part(right_divide(all, own).quotient).coefficients());
  return result;
}

}  // namespace oremod::detail
