#pragma once

#include <oremod/modules/ore_module.hpp>
#include <oremod/telescoping/sums/detail/summand_values.hpp>

namespace oremod::detail {

/// A sequence as an element of a module: what kills the element kills the sequence, from an index.
struct Model {
  ModuleElement element;
  long from;
  /// The element modulo its boundary terms.
  ModuleElement telescoped;
  /// The boundary terms are hypergeometric on each residue class modulo this.
  long period = 1;
};

Model direct_sum(const std::vector<Model>& models);

/// The annihilator, checked in exact arithmetic, since a proof will rest on it.
Operator proved_annihilator(const ModuleElement& element);

/// Throws InputError if a single sum is undefined for infinitely many n, and InfiniteSupport.
/// Returns an index from which it is defined.
long require_defined(SummandValues& values);

/// Models whose total is that of some single sums. With values, the eigenspaces
/// that sum to 0 are dropped.
std::vector<Model> single_sum_models(const std::vector<Summation>& summations, bool with_values);

}  // namespace oremod::detail
