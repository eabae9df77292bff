#pragma once

// The connection of an ordinary shift at n = ∞.

#include <optional>

#include <oremod/modules/ore_module.hpp>

namespace oremod::detail {

/// The least w from `least` or 0 on for which n^(wⱼ − wᵢ − power) times entry (i, j) of the
/// connection is bounded, and tends to 0 outside the diagonal blocks.
std::optional<std::vector<long>> limit_weights(const OreModule& module, long power = 0,
                                               std::vector<long> least = {});

/// The coefficients of n⁰, n⁻¹, … in f(n)·n^exponent·(1 + 1/n)^binomial, which is bounded and has
/// no parameters.
std::vector<Rational> series_at_infinity(const RationalFunction& f, Symbol n, long exponent,
                                         long binomial, std::size_t length);

/// The same coefficients of the connection on the basis n^wᵢ·eᵢ/n!^power.
std::vector<Matrix> connection_series(const OreModule& module, const std::vector<long>& weights,
                                      long power, std::size_t length);

}  // namespace oremod::detail
