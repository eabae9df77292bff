#pragma once

#include <cstddef>
#include <functional>

#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {

const Runner& current_runner();
unsigned thread_count();

/// Runs body(0), …, body(count − 1) on the runner's threads. Calls may nest. If several bodies
/// throw, the one with the least index wins, so errors do not depend on the number of threads.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// While it lives, each checkpoint of the thread that made it calls a function, which may throw.
class CheckpointListener {
 public:
  explicit CheckpointListener(std::function<void()> listen);
  ~CheckpointListener();
  CheckpointListener(const CheckpointListener&) = delete;
  CheckpointListener& operator=(const CheckpointListener&) = delete;

 private:
  std::function<void()> listen_;
  const std::function<void()>* outer_;
};

/// True on the threads that parallel_for starts.
bool on_worker_thread();

}  // namespace oremod::detail
