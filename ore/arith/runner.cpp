#include <oremod/ore/arith/runner.hpp>

#include <algorithm>
#include <limits>
#include <string>
#include <thread>
#include <utility>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/error.hpp>

namespace oremod {
namespace {

thread_local const Runner* current = nullptr;
thread_local const std::function<void()>* listener = nullptr;

Integer raised_bound(const detail::Limit& limit) {
  return Integer(limit.most) * std::max(1L, detail::current_runner().limit_scale);
}

}  // namespace

RunScope::RunScope(const Runner& runner) : outer_(current) {
  current = &runner;
}

RunScope::~RunScope() {
  current = outer_;
}

void checkpoint() {
  if (listener != nullptr) (*listener)();
  if (current == nullptr) return;
  if (current->cancelled) throw Stopped("cancelled");
  if (current->deadline && std::chrono::steady_clock::now() > *current->deadline) {
    throw Stopped("out of time");
  }
}

void report(std::string_view step) {
  checkpoint();
  if (current != nullptr && current->progress && !detail::on_worker_thread())
    current->progress(step);
}

namespace detail {

CheckpointListener::CheckpointListener(std::function<void()> listen)
    : listen_(std::move(listen)), outer_(std::exchange(listener, &listen_)) {}

CheckpointListener::~CheckpointListener() {
  listener = outer_;
}

const Runner& current_runner() {
  static const Runner standard;
  return current != nullptr ? *current : standard;
}

unsigned thread_count() {
  static const unsigned cores = std::max(1U, std::thread::hardware_concurrency());
  const unsigned wanted = current_runner().threads;
  return wanted == 0 ? cores : wanted;
}

bool within(const Limit& limit, const Integer& value) {
  return abs(value) <= limit.most ||
         (abs(value) <= raised_bound(limit) && abs(value) < std::numeric_limits<int>::max());
}

long enforce(const Limit& limit, const Integer& value) {
  if (within(limit, value)) return value.get_si();
  const std::size_t digits = mpz_sizeinbase(value.get_mpz_t(), 10);
  const std::string size =
      digits > 30 ? "about 10^" + std::to_string(digits - 1) : Integer(abs(value)).get_str();
  throw LimitExceeded(std::string(limit.what) + " is " + size + ", past the limit of " +
                      raised_bound(limit).get_str());
}

}  // namespace detail
}  // namespace oremod
