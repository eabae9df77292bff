#pragma once

// Decimal digits take a sixth of the time of a large telescoper, so threads and ranks share them.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <oremod/ore/arith/polynomial.hpp>

namespace oremod::detail {

/// Calls sink(i, piece) with pieces that add up to polynomials[i]->to_string(), for each i in turn.
/// A piece holds about so many bytes of coefficients, and only a few are text at a time.
void write_in_pieces(const std::vector<const Polynomial*>& polynomials,
                     const std::function<void(std::size_t, std::string_view)>& sink,
                     std::size_t piece_bytes = 1 << 19);

std::string serve_text(std::string_view request);

}  // namespace oremod::detail
