#pragma once

#include <oremod/ore/syntax/expression.hpp>

namespace oremod::detail {

/// A symbol's name in another system, altered where it would not be a plain symbol there.
std::string write_name(const std::string& name, Syntax syntax);

/// Rewrites the library's own output, of any size, for another system.
std::string translate(std::string_view text, Syntax syntax);

}  // namespace oremod::detail
