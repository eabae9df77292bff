#pragma once

#include <optional>
#include <vector>

#include <oremod/ore/arith/factored.hpp>
#include <oremod/ore/arith/shift.hpp>

namespace oremod::detail {

/// The kernel's moving factors above and below the line.
struct Sides {
  std::vector<Polynomial> zeros;
  std::vector<Polynomial> poles;
  long zero_degree = 0;
  long pole_degree = 0;
};

Sides sides_of(const Factored& kernel, const Shift& sigma);

/// The images of k → c − k, or of qᵏ → c/qᵏ, that take the kernel's first zero to one of its poles.
std::vector<RationalFunction> reflection_candidates(const Factored& kernel, const Shift& sigma);

/// The r for which f(x)·H → f(image)·r·H preserves differences, up to a factor, where H has this
/// kernel.
std::optional<Factored> reflection_multiplier(const Factored& kernel, const Shift& sigma,
                                              const RationalFunction& image);

/// An f with f^degree = power.
std::optional<Factored> root_of(const Factored& power, long degree);

}  // namespace oremod::detail
