#pragma once

#include <oremod/factor/factored_operator.hpp>
#include <oremod/modules/reduction/certificate.hpp>
#include <oremod/modules/reduction/quotient.hpp>
#include <oremod/modules/submodule.hpp>

namespace oremod::detail {

/// An element modulo differences or derivatives in some variables, one at a time, as Garoufalidis
/// and Sun take multiple sums.
class RepeatedQuotient {
 public:
  /// With one variable, this throws NoTelescoper. With more, a step that fails proves nothing.
  RepeatedQuotient(const ModuleElement& f, std::vector<Symbol> variables);

  /// The class of f.
  const ModuleElement& element() const { return element_; }
  /// Of a class with one operator left.
  FactoredOperator telescoper(bool expand, bool keep_factors = false) const;
  /// For each variable, the coordinates of the g with op(f) = Σ Δ(g), checked exactly. Throws
  /// InputError if there are none.
  std::vector<std::vector<Certificate>> certificates(const Operator& op) const;

 private:
  struct Step {
    /// What is summed: the submodule that the last class generates, and the class in it.
    Submodule part;
    ModuleElement summand;
    Quotient quotient;
  };

  std::vector<Symbol> variables_;
  std::vector<Step> steps_;
  ModuleElement element_;
};

}  // namespace oremod::detail
