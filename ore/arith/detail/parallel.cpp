#include <oremod/ore/arith/detail/parallel.hpp>

#include <oremod/ore/arith/detail/memory.hpp>

#include <unistd.h>
#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace oremod::detail {
namespace {

using Clock = std::chrono::steady_clock;

/// Starting a thread and filling its caches costs as much as a small problem does, so threads
/// start only once the work has lasted this long.
constexpr std::chrono::milliseconds head_start(3);
/// Most loops are shorter than the time it takes to wake a thread, so idle threads poll first.
constexpr std::chrono::microseconds patience(500);

thread_local bool is_worker = false;

struct Job {
  const std::function<void(std::size_t)>& body;
  const Runner& runner;
  std::size_t count;
  unsigned threads;
  std::size_t next = 0;
  std::size_t running = 0;
  std::exception_ptr error = nullptr;
  std::size_t error_index = 0;

  bool has_work() const { return next < count && !error; }
};

/// Workers outlive their jobs: FLINT's per-thread caches make a fresh thread costly.
class Pool {
 public:
  void run(Job& job) {
    std::unique_lock lock(mutex_, std::defer_lock);
    acquire(lock);
    jobs_.push_back(&job);
    announce();
    while (job.has_work()) {
      if (workers_ + 1 < job.threads && Clock::now() > first_use_ + head_start)
        grow(job.threads - 1);
      run_one(job, lock);
    }
    std::erase(jobs_, &job);
    while (job.running > 0) await_change(lock);
  }

  /// A forked child inherits the pool's state but none of its threads.
  bool belongs_to_this_process() const { return owner_ == getpid(); }

 private:
  void announce() {
    ++changes_;
    if (sleepers_ > 0) changed_.notify_all();
  }

  void await_change(std::unique_lock<std::mutex>& lock) {
    const auto has_changed = [this, seen = changes_.load()] { return changes_ != seen; };
    lock.unlock();
    for (const auto end = Clock::now() + patience; !has_changed() && Clock::now() < end;) continue;
    acquire(lock);
    ++sleepers_;
    changed_.wait(lock, has_changed);
    --sleepers_;
  }

  /// The mutex is only ever held briefly.
  static void acquire(std::unique_lock<std::mutex>& lock) {
    for (int attempt = 0; attempt < 200; ++attempt) {
      if (lock.try_lock()) return;
    }
    lock.lock();
  }

  void grow(unsigned wanted) {
    try {
      for (; workers_ < wanted; ++workers_) std::thread(&Pool::work, this, workers_ + 1).detach();
    } catch (const std::system_error&) {
      // The system has no more threads; the ones we have do the work.
    }
  }

  void work(unsigned rank) {
    is_worker = true;
    prepare_thread_heap();
    std::unique_lock lock(mutex_);
    while (true) {
      const auto job = std::ranges::find_if(
          jobs_, [&](const Job* j) { return j->has_work() && rank < j->threads; });
      if (job == jobs_.end()) {
        await_change(lock);
      } else {
        run_one(**job, lock);
      }
    }
  }

  void run_one(Job& job, std::unique_lock<std::mutex>& lock) {
    const std::size_t index = job.next++;
    ++job.running;
    lock.unlock();
    std::exception_ptr error;
    try {
      const RunScope scope(job.runner);
      checkpoint();
      job.body(index);
    } catch (...) {
      error = std::current_exception();
    }
    acquire(lock);
    if (error && (!job.error || index < job.error_index)) {
      job.error = error;
      job.error_index = index;
    }
    if (--job.running == 0 && !job.has_work()) announce();
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Job*> jobs_;
  std::atomic<unsigned long> changes_ = 0;
  unsigned sleepers_ = 0;
  unsigned workers_ = 0;
  Clock::time_point first_use_ = Clock::now();
  pid_t owner_ = getpid();
};

/// Never destroyed, since its workers wait on it until the process ends.
Pool& pool() {
  static auto* const instance = new Pool;
  return *instance;
}

}  // namespace

bool on_worker_thread() {
  return is_worker;
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  if (count <= 1 || thread_count() == 1 || !pool().belongs_to_this_process()) {
    for (std::size_t i = 0; i < count; ++i) {
      checkpoint();
      body(i);
    }
    return;
  }
  Job job{body, current_runner(), count, thread_count()};
  pool().run(job);
  if (job.error) std::rethrow_exception(job.error);
}

}  // namespace oremod::detail
