#pragma once

#include <functional>
#include <optional>

#include <oremod/modules/submodule.hpp>
#include <oremod/ore/modular/detail/modular.hpp>
#include <oremod/sequences/sequence.hpp>

namespace oremod::detail {

/// A sequence as an element of a module, whose basis elements have the values `state` at `from`.
/// From there on, neither the element nor the connection has a pole.
struct Realization {
  ModuleElement element;
  long from;
  Vector state;

  /// The one that the sequence was made of, or else that of its operator.
  static Realization of(const Sequence& a);
  static Realization of_operator(const Sequence& a);
  /// Whether it was made of one, so that its operator may be far larger.
  static bool is_kept_by(const Sequence& a);
  /// `values` gives those from `start` up to `from`, and is not kept.
  Sequence sequence(long start, const std::function<RationalFunction(long)>& values) const;

  const Shift& shift() const { return *element.module().ring().shift(); }
  const Matrix& connection() const { return element.module().connection(); }
  std::size_t dimension() const { return state.size(); }
  /// The entries of the element, the connection and the state.
  Vector data() const;

  /// Of the element with these coordinates, at `from`.
  RationalFunction value(const Vector& coordinates) const;
  /// Does nothing for an earlier index.
  void advance_to(long index);
  /// So many states from `from` on, modulo a prime. The point has the shift's variable at `from`.
  std::vector<Words> states(std::size_t count, RandomPoint& point) const;
};

/// Whether its degree at one prime predicts more than so many bytes, roughly.
bool has_large_annihilator(const ModuleElement& element, double bytes = 300'000);

Realization direct_sum(Realization a, Realization b, long sign);
Realization tensor_product(Realization a, Realization b);

}  // namespace oremod::detail
