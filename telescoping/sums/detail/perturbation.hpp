#pragma once

// A nested sum is moved off the lattice, to k + speed·ε. There no Γ function and no certificate
// has a pole, so every formal identity holds at every point, and the sum is the limit ε → 0.

#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/telescoping/sums/detail/cells.hpp>

namespace oremod::detail {

Symbol epsilon();

/// The order in ε of a perturbed term, by regions of the lattice.
class Valuation {
 public:
  /// Of `factor` times the Γ functions of `term`. Raises the threshold past the indices at which a
  /// pole does not move with ε. Throws Unsupported if one never does.
  Valuation(const Term& term, const Factored& factor, const Point& speeds, Threshold& threshold);

  const std::vector<Form>& forms() const { return forms_; }
  /// A lower bound.
  long order(const Signs& positive) const;
  /// Whether the bound is attained wherever no factor of the numerator vanishes.
  bool is_exact() const { return exact_; }
  /// The Γ functions as one call that is live where they and the powers of ε have this order.
  Call as_call(long order, std::size_t variable_count) const;
  /// The part of the leading coefficient that comes from the speeds at poles of Γ.
  Rational speed_factor(const Signs& positive) const;

 private:
  struct Part {
    Form form;
    long exponent;
    Rational speed = 1;
  };

  void add_factor(const Polynomial& prime, long exponent, const Term& term, const Point& speeds,
                  Threshold& threshold);

  std::vector<Part> gammas_;
  std::vector<Part> factors_;
  long everywhere_ = 0;
  bool exact_ = true;
  std::vector<Form> forms_;
};

/// The coefficient of ε^order in a perturbed single sum, up to a constant, as a sum without ε.
/// Nothing if some summand has a lower order, or if the limit is not one term throughout.
std::optional<Summation> limit_of(const Term& term, const Range& range, long speed, long order,
                                  Threshold& threshold);

/// The term with a value in place of a symbol, and with these variables.
Term substituted(const Term& term, Symbol x, const RationalFunction& value,
                 std::vector<Symbol> variables);

/// The v for which ε⁻ᵛ times the perturbed summand tends to one constant times the summand,
/// throughout its ranges; nothing if the summand is 0 there. Throws Unsupported if there is none.
std::optional<long> limit_order(const Summation& summation, const Point& speeds,
                                Threshold& threshold);

}  // namespace oremod::detail
