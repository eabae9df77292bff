#include <oremod/ore/detail/parallel.hpp>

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
    std::unique_lock lock(mutex_);
    grow(job.threads - 1);
    jobs_.push_back(&job);
    changed_.notify_all();
    while (job.has_work()) run_one(job, lock);
    std::erase(jobs_, &job);
    changed_.wait(lock, [&] { return job.running == 0; });
  }

  /// A forked child inherits the pool's state but none of its threads.
  bool belongs_to_this_process() const { return owner_ == getpid(); }

 private:
  void grow(unsigned wanted) {
    try {
      for (; workers_ < wanted; ++workers_) std::thread(&Pool::work, this, workers_ + 1).detach();
    } catch (const std::system_error&) {
      // The system has no more threads; the ones we have do the work.
    }
  }

  void work(unsigned rank) {
    is_worker = true;
    std::unique_lock lock(mutex_);
    while (true) {
      const auto job = std::ranges::find_if(
          jobs_, [&](const Job* j) { return j->has_work() && rank < j->threads; });
      if (job == jobs_.end()) {
        changed_.wait(lock);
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
    lock.lock();
    if (error && (!job.error || index < job.error_index)) {
      job.error = error;
      job.error_index = index;
    }
    if (--job.running == 0 && !job.has_work()) changed_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Job*> jobs_;
  unsigned workers_ = 0;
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
