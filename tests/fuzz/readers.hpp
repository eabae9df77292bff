#pragma once

#include <string>

namespace oremod::testing {

/// Gives the bytes to the JSON reader if they open with a brace, and else to the readers of
/// expressions. Returns whether they were accepted. Only an unexpected failure escapes.
bool feed_readers(const std::string& bytes);

}  // namespace oremod::testing
