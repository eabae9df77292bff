#pragma once

// What all operators of one module share, from its connection alone.

#include <oremod/modules/ore_module.hpp>

namespace oremod {

/// The characteristic polynomial of every operator whose solutions form the module, from the limit
/// of the connection at n = ∞. Nothing if no powers of n rescale the basis so that it has a limit,
/// or if the shift is a q-shift.
std::optional<Vector> characteristic_polynomial_at_infinity(const OreModule& module);

/// The characteristic polynomial of Sᵖ on the module modulo a prime p. Its coefficients have no
/// common factor, and are polynomials in `theta`, which stands for nᵖ − n. The last is monic.
/// Nothing if p divides a denominator of the connection. Throws Unsupported with parameters.
std::optional<Vector> p_curvature_polynomial(const OreModule& module, long prime,
                                             Symbol theta = Symbol("theta"));

}  // namespace oremod
