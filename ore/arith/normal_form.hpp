#pragma once

#include <optional>

#include <oremod/ore/arith/shift.hpp>

namespace oremod {

/// ratio = kernel·σ(shell)/shell.
struct NormalForm {
  Factored kernel;
  Factored shell;
};

/// The rational normal form: no shift of the kernel's numerator meets its denominator.
NormalForm rational_normal_form(const Factored& ratio, const Shift& sigma);

/// Gosper's form: the shell is a polynomial, and the kernel a/b has gcd(a, σʰb) = 1 for h ≥ 0.
NormalForm polynomial_normal_form(const Factored& ratio, const Shift& sigma);

/// An f with σ(f)/f = ratio, if there is a rational one.
std::optional<Factored> shift_antiquotient(const Factored& ratio, const Shift& sigma);

}  // namespace oremod
