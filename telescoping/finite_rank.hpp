#pragma once

// Summands that are not one hypergeometric term: with named or defined sequences, floors, fractions
// as slopes, or several terms. This is read_function() and Quotient, with certificates as text.

#include <oremod/modules/functions/definitions.hpp>
#include <oremod/telescoping/telescope.hpp>

namespace oremod {

namespace detail {
class FormalSum;
}

/// Whether an expression is such a summand, rather than one for Term::from().
bool has_finite_rank_only(const Expression& summand, const std::vector<Symbol>& variables);

/// An element of the module that products of Γ functions, powers and sequences span. It is formal:
/// distinct products count as independent. Copies share what has been computed.
class FiniteRankSummand {
 public:
  /// The recurrence variable and the summation variable, or the latter alone.
  FiniteRankSummand(const Expression& summand, const std::vector<Symbol>& variables,
                    const Definitions& definitions = {});

  /// Modulo differences, in a module over the shift of the first of two variables. Throws
  /// NoTelescoper.
  ModuleElement summed_class() const;

  /// The annihilator of that class, split by denominators, symmetries and the module's filtration.
  FactoredOperator telescoper(bool expand = false) const;

  /// The C with telescoper(H) = Δ(C·H), checked exactly. Throws InputError if there is none.
  std::string certificate(const Operator& telescoper) const;

  /// H = Δ(certificate·H) + remainder·H, checked exactly. The remainder is "0" if H is summable.
  struct Antidifference {
    std::string certificate;
    std::string remainder;
  };
  Antidifference antidifference() const;

 private:
  std::shared_ptr<detail::FormalSum> sum_;
};

}  // namespace oremod
