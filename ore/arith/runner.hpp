#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace oremod {

/// How computations use threads, report and stop. It applies while a RunScope holds it.
struct Runner {
  /// 0 stands for all cores.
  unsigned threads = 0;
  /// Past this time, computations throw Stopped.
  std::optional<std::chrono::steady_clock::time_point> deadline;
  /// Set it from any thread to make computations throw Stopped.
  std::atomic<bool> cancelled = false;
  /// Receives a line on each step of a long computation, on the thread that made the scope.
  std::function<void(std::string_view)> progress;
  /// Multiplies every limit but the one on nesting.
  long limit_scale = 1;
  /// If set, large modular computations keep their finished primes here, and resume from them.
  std::string checkpoint_folder = {};
};

/// Puts this thread's computations under a runner until the scope ends.
class RunScope {
 public:
  explicit RunScope(const Runner& runner);
  ~RunScope();
  RunScope(const RunScope&) = delete;
  RunScope& operator=(const RunScope&) = delete;

 private:
  const Runner* outer_;
};

/// Throws Stopped if the current runner is cancelled or out of time. Call it in long loops.
void checkpoint();

/// A checkpoint that also tells the current runner what is going on.
void report(std::string_view step);

}  // namespace oremod
