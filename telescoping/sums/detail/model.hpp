#pragma once

// From the germs of a sum far out in n to a module that holds it.

#include <oremod/modules/ore_module.hpp>
#include <oremod/telescoping/sums/detail/schedule.hpp>
#include <oremod/telescoping/sums/detail/span.hpp>

namespace oremod::detail {

/// A sequence as an element of a module: what kills the element kills the sequence, from an index.
struct Model {
  ModuleElement element;
  long from;
  /// The element modulo its hypergeometric boundary terms.
  ModuleElement telescoped;
  /// Those are hypergeometric on each residue class modulo this.
  long period = 1;
  /// Of the submodule that was divided out because its sums are 0, and of what is left.
  std::size_t zero_dimension = 0;
  std::size_t dimension = 0;
};

/// Whether its recession cone has a point at which the indices are 0.
bool is_unbounded(const Piece& piece, std::size_t index_count);

/// The sum of a piece with one index, as a germ in the first coordinate.
Germ germ_of(Sweeper& sweeper, const Piece& piece, const std::optional<Symbol>& q);

/// Of the total of some pieces.
Model model_of(Sweeper& sweeper, const std::vector<Piece>& pieces, const Shift& n,
               ZeroSums search = ZeroSums::where_it_pays);

}  // namespace oremod::detail
