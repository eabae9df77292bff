#include <oremod/ore/arith/detail/memory.hpp>

#include <sys/mman.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#include <unistd.h>
#endif

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <pthread.h>
#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <utility>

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
  void* const block = checked(std::malloc(size), size);
#ifdef __SANITIZE_ADDRESS__
  // FLINT's long integers lie in blocks of 17 pages, and it points to them in a form that the check
  // for leaks cannot follow.
  if (size == 17 * static_cast<std::size_t>(getpagesize())) __lsan_ignore_object(block);
#endif
  return block;
}
void* allocate_zeroed(std::size_t count, std::size_t size) {
  return checked(std::calloc(count, size), count * size);
}
void* reallocate(void* block, std::size_t size) {
  return checked(std::realloc(block, size), size);
}

#ifdef __GLIBC__
/// FLINT shrinks each long integer that it clears, and the next use makes it grow again. Here that
/// is two moves between lists of free blocks, each of which is still a block of malloc's.
class BlockCache {
 public:
  void* take(std::size_t size) {
    const std::size_t kind = (size + grain - 1) / grain;
    if (kind >= kinds) return allocate(size);
    if (counts_[kind] == 0) return allocate(kind * grain);
    --counts_[kind];
    return std::exchange(lists_[kind], *static_cast<void**>(lists_[kind]));
  }

  void give(void* block) {
    const std::size_t kind = malloc_usable_size(block) / grain;
    if (kind == 0 || kind >= kinds || counts_[kind] * kind * grain >= most_bytes)
      return std::free(block);
    ++counts_[kind];
    *static_cast<void**>(block) = std::exchange(lists_[kind], block);
  }

  void* resize(void* block, std::size_t old_size, std::size_t size) {
    if (std::min(old_size, size) >= kinds * grain) return reallocate(block, size);
    if (const std::size_t room = malloc_usable_size(block);
        size <= room && room <= 2 * size + grain)
      return block;
    void* moved = std::memcpy(take(size), block, std::min(old_size, size));
    give(block);
    return moved;
  }

 private:
  static constexpr std::size_t grain = 32;
  static constexpr std::size_t kinds = 256;
  /// For each kind.
  static constexpr std::size_t most_bytes = 1 << 19;

  std::array<void*, kinds> lists_{};
  std::array<std::size_t, kinds> counts_{};
};

constinit thread_local BlockCache block_cache;
#endif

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

// A key's destructor runs after those of thread_local objects, and not at the end of the process.
void register_thread_cleanup() {
  static pthread_key_t key;
  static const bool has_key =
      pthread_key_create(&key, [](void* /*value*/) { flint_cleanup(); }) == 0;
  if (has_key) pthread_setspecific(key, &key);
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
#ifdef __GLIBC__
    if (!is_tuned) return;
    mp_set_memory_functions([](std::size_t size) { return block_cache.take(size); },
                            [](void* block, std::size_t old_size, std::size_t size) {
                              return block_cache.resize(block, old_size, size);
                            },
                            [](void* block, std::size_t /*size*/) { block_cache.give(block); });
#endif
  });
}

}  // namespace oremod::detail
