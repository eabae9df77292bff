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
  /// The g with Σ weights[i]·parts[i] = Δ(g), for weights that are free of the variable. Each part
  /// is reduced and checked exactly on its own, which keeps g small. Throws InputError if there is
  /// none.
  std::vector<Certificate> certificate(const std::vector<Vector>& parts, const Vector& weights);
  Factored factored(const RationalFunction& f) {
    const std::lock_guard lock(mutex_);
    return reduction.factorer()(f);
  }
  /// The image of each basis element under one of the other operators, before it is reduced.
  std::vector<Vector> steps_in(const Ring& ring) const;
  /// Nothing if a key is not in the basis.
  std::optional<Vector> on_basis(const SparseVector& coordinates) const;

  OreModule source;
  Symbol variable;
  ModuleReduction reduction;
  /// Ascending.
  std::vector<long> keys;
  std::vector<Factored> poles;
  /// The basis, as columns in the source.
  Matrix lifts;
  std::optional<OreModule> module;
  /// The given elements, with their classes.
  std::vector<std::pair<Vector, SparseVector>> known;

 private:
  std::recursive_mutex mutex_;
};

/// Throws unless the operator of a ring leads a pole through finitely many classes modulo Δ. The
/// error is NoTelescoper if the pole is known to be a true one of the given element.
void require_finite_orbit(const Polynomial& pole, const Ring& ring, const Ring& summed,
                          bool is_proof);

}  // namespace oremod::detail
