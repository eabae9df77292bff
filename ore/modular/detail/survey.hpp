#pragma once

#include <oremod/ore/modular/detail/system.hpp>

namespace oremod::detail {

/// What one prime tells about the relation of a System, with its extraneous factor removed.
struct Shape {
  /// The total degree in some sets of the system's symbols, given by bits: in each symbol alone, in
  /// all, and in more sets where that repays the lines.
  std::map<Word, long> degrees;
  /// False if a common factor remains that could not be named.
  bool primitive = true;

  long degree(std::size_t symbol) const { return degrees.at(Word{1} << symbol); }
  long total_degree() const { return degrees.rbegin()->second; }
};

/// Restricts the relation to random lines to learn its shape, and sets system.extraneous.
Shape survey(System& system, const Shift& sigma);

/// The total degree alone, from one line.
long total_degree(const System& system);

}  // namespace oremod::detail
