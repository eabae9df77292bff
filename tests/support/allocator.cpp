#include <oremod/ore/arith/detail/memory.hpp>

namespace oremod::testing {
namespace {

/// The library's allocation functions tell the check for leaks about FLINT's pool.
[[maybe_unused]] const bool has_own_allocator = (detail::on_memory_exhausted(nullptr), true);

}  // namespace
}  // namespace oremod::testing
