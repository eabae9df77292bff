#pragma once

#include <functional>

#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {

/// A vector over ℚ(parameters) at a point, up to a factor. Its length may not vary.
using BlackBox = std::function<Words(RandomPoint& point)>;

/// The vector with polynomial entries that a black box stands for. It is only very likely right:
/// the caller proves what it needs. Throws Unlucky if the images do not fit together.
std::vector<Polynomial> reconstruct(const std::vector<Symbol>& parameters, const BlackBox& box);

/// The symbols of some functions other than the shift's variable, with q in the q-case.
std::vector<Symbol> parameters_of(const std::vector<RationalFunction>& functions,
                                  const Shift& sigma);

/// Σₑ entries[e·count + i]·xᵉ for each i below `count`.
std::vector<RationalFunction> interleaved_polynomials(const std::vector<Polynomial>& entries,
                                                      std::size_t count, Symbol x);

}  // namespace oremod::detail
