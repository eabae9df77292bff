#pragma once

#include <mutex>

#include <oremod/modules/reduction/detail/module_reduction.hpp>
#include <oremod/modules/reduction/quotient.hpp>

namespace oremod::detail {

/// The closure of some classes under the other operators. Its basis is a list of the reduction's
/// keys.
class QuotientState {
 public:
  QuotientState(const std::vector<ModuleElement>& elements, Symbol own_variable);

  static QuotientState& of(const Quotient& quotient) { return *quotient.state_; }

  /// It locks the reduction, which grows as it works.
  std::vector<ModuleReduction::Result> reduce(std::vector<Vector> batch, bool with_certificates);
  /// Nothing if a key is not in the basis.
  std::optional<Vector> on_basis(SparseVector coordinates) const;

  OreModule source;
  Symbol variable;
  ModuleReduction reduction;
  /// Ascending.
  std::vector<long> keys;
  std::vector<BlockReduction::Element> basis;
  std::optional<OreModule> module;
  /// The given elements, with their classes.
  std::vector<std::pair<Vector, SparseVector>> known;

 private:
  std::mutex mutex_;
};

/// Throws unless the operator of a ring leads a pole through finitely many classes modulo Δ. The
/// error is NoTelescoper if the pole is known to be a true one of the given element.
void require_finite_orbit(const Polynomial& pole, const Ring& ring, const Ring& summed,
                          bool is_proof);

}  // namespace oremod::detail
