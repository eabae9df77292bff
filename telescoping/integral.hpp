#pragma once

#include <memory>

#include <oremod/factor/factored_operator.hpp>
#include <oremod/modules/ore_module.hpp>
#include <oremod/ore/syntax/expression.hpp>

namespace oremod {
namespace detail {
class FormalSum;
}

/// A term H that is hypergeometric in n and hyperexponential in x, such as (1+x+x^2)^n/x^(n+1).
/// This is read_function() and Quotient. Copies share what has been computed, so they belong to one
/// thread.
class Integrand {
 public:
  /// Throws Unsupported, with the place, if the expression is no such term.
  Integrand(const Expression& term, Symbol n, Symbol x);

  /// Modulo derivatives in x, by Hermite reduction.
  ModuleElement integrated_class() const;
  /// The annihilator of that class, split by the poles and by the symmetries in x.
  FactoredOperator telescoper(bool expand = false) const;
  /// The C with telescoper(H) = d/dx (C·H), checked exactly. Throws InputError if there is none.
  RationalFunction certificate(const Operator& telescoper) const;

 private:
  std::shared_ptr<detail::FormalSum> sum_;
};

}  // namespace oremod
