#include <oremod/ore/arith/detail/memory.hpp>

#include <sys/mman.h>
#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <mutex>

#include <oremod/ore/arith/detail/flint.hpp>

namespace oremod::detail {
namespace {

std::atomic<void (*)()> current_handler = nullptr;

std::atomic<bool> is_tuned = false;

constexpr int huge_page = 2 << 20;
constexpr int reserve = 16 * huge_page;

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

void tune_allocator() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 2 * huge_page);
  mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  mallopt(M_TOP_PAD, reserve);
  is_tuned = true;
  prepare_thread_heap();
#endif
}

void prepare_thread_heap() {
#ifdef MADV_HUGEPAGE
  if (!is_tuned) return;
  // These blocks are never used. The first makes the heap grow by the reserve, and the second moves
  // its top past the pages that have been touched, which stay small.
  thread_local std::array<char* volatile, 2> spacers{};
  spacers[0] = static_cast<char*>(std::malloc(huge_page / 8));
  if (spacers[0] == nullptr) return;
  char* const top = spacers[0] + huge_page / 4;
  const std::size_t gap = huge_page - reinterpret_cast<std::uintptr_t>(top) % huge_page;
  madvise(top + gap, reserve - 2 * huge_page, MADV_HUGEPAGE);
  spacers[1] = static_cast<char*>(std::malloc(huge_page / 8 + gap));
#endif
}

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
