#pragma once

namespace oremod::detail {

/// GMP and FLINT abort when an allocation fails. A program that would rather end in its own way
/// names a handler, which must not return. Null restores the abort.
void on_memory_exhausted(void (*handler)());

/// For a program that does little else: makes the allocator keep freed memory, in huge pages where
/// the system has them. On small inputs, page faults otherwise take a third of the time.
void tune_allocator();

/// Extends that to the calling thread's heap, if the program has asked for it.
void prepare_thread_heap();

/// FLINT keeps caches for each thread, and frees them only when it is told to.
void register_thread_cleanup();
inline void clean_up_at_thread_exit() {
  constinit static thread_local bool is_registered = false;
  if (!is_registered) register_thread_cleanup();
  is_registered = true;
}

}  // namespace oremod::detail
