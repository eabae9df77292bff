#include <oremod/ore/detail/memory.hpp>

#include <atomic>
#include <cstdlib>
#include <mutex>

#include <oremod/ore/detail/flint.hpp>

namespace oremod::detail {
namespace {

std::atomic<void (*)()> current_handler = nullptr;

void* checked(void* block, std::size_t size) {
  if (block != nullptr || size == 0) return block;
  if (const auto handler = current_handler.load()) handler();
  std::abort();
}

void* allocate(std::size_t size) {
  return checked(std::malloc(size), size);
}
void* allocate_zeroed(std::size_t count, std::size_t size) {
  return checked(std::calloc(count, size), count * size);
}
void* reallocate(void* block, std::size_t size) {
  return checked(std::realloc(block, size), size);
}

}  // namespace

void on_memory_exhausted(void (*handler)()) {
  current_handler = handler;
  static std::once_flag once;
  std::call_once(once, [] {
    __flint_set_memory_functions(allocate, allocate_zeroed, reallocate, std::free);
    mp_set_memory_functions(
        allocate,
        [](void* block, std::size_t /*old_size*/, std::size_t size) {
          return reallocate(block, size);
        },
        nullptr);
  });
}

}  // namespace oremod::detail
