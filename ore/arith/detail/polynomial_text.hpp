#pragma once

#include <string>

#include <oremod/ore/arith/polynomial.hpp>

namespace oremod::detail {

/// The text of the polynomial that some neighbouring terms of p form.
std::string text_of_terms(const Polynomial& p, std::size_t first, std::size_t count);

}  // namespace oremod::detail
