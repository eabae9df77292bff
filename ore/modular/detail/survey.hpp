#pragma once

#include <oremod/ore/modular/detail/system.hpp>

namespace oremod::detail {

/// What one prime tells about the relation of a System, with its extraneous factor removed.
struct Shape {
  /// In each of the system's symbols.
  std::vector<long> degrees;
  long total_degree = 0;
  /// In the parameters together.
  long parameter_degree = 0;
  /// False if a common factor remains that could not be named.
  bool primitive = true;
};

/// Restricts the relation to random lines to learn its shape, and sets system.extraneous.
Shape survey(System& system, const Shift& sigma);

}  // namespace oremod::detail
