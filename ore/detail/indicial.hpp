#pragma once

#include <oremod/ore/ore_operator.hpp>

namespace oremod::detail {

/// The operator takes xᵈ to polynomial(d)·x^(d + rise) and lower powers. At zero, which only a
/// q-shift has, the other powers are higher. In the q-case d stands as qᵈ.
struct Indicial {
  /// In the shift's variable.
  Polynomial polynomial;
  long rise;
};

enum class Place { infinity, zero };

Indicial indicial(const std::vector<Polynomial>& coefficients, const Shift& sigma,
                  Place place = Place::infinity);

/// The highest degree of a coefficient's numerator in the variable of a shift ring.
long degree_of(const Operator& a);

}  // namespace oremod::detail
