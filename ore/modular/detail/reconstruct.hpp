#pragma once

// From the values of a black box to the coefficients of its polynomials.

#include <span>

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {

/// So many unlucky primes in a row are no accident, even where every second one is unlucky.
inline constexpr std::size_t most_failures = 32;

/// Kronecker's substitution makes one variable of the symbols, once their degrees are known: symbol
/// i is its power strides[i]. The last stride is the number of monomials.
Words kronecker_strides(const BlackBox& box, std::size_t symbol_count);

/// The coefficients of all those monomials in each entry, modulo a prime and up to a factor.
Words box_image(const BlackBox& box, const Words& strides, Word prime);

/// The public reconstruct(), for a box that takes the parameters from a point, which draws any
/// other symbol.
std::vector<Polynomial> reconstruct(const std::vector<Symbol>& parameters,
                                    const std::function<Words(RandomPoint&)>& box);

/// The symbols of some functions other than the shift's variable, with q in the q-case.
std::vector<Symbol> parameters_of(const std::vector<RationalFunction>& functions,
                                  const Shift& sigma);

/// Σₑ entries[e·count + i]·xᵉ for each i below `count`.
std::vector<RationalFunction> interleaved_polynomials(std::span<const Polynomial> entries,
                                                      std::size_t count, Symbol x);

}  // namespace oremod::detail
