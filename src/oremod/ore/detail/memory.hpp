#pragma once

namespace oremod::detail {

/// GMP and FLINT abort when an allocation fails. A program that would rather end in its own way
/// names a handler, which must not return. Null restores the abort.
void on_memory_exhausted(void (*handler)());

}  // namespace oremod::detail
