#pragma once

// Work that other processes share. Each request starts with its kind, by which serve() routes it.

#include <memory>

#include <oremod/ore/modular/black_box.hpp>

namespace oremod::detail {

enum class Service : char { images = 'i', lift = 'l', text = 't' };

bool has_ranks();
/// Null if there are none, or another loop has them. That may be an outer one of this thread.
std::shared_ptr<Ranks> claimed_ranks();

/// Whether this process takes a share itself. Beside many ranks it has enough to do in feeding
/// them.
bool works_beside(const Ranks* ranks);

struct SharedJobs {
  std::size_t count;
  std::function<std::string(std::size_t)> request;
  /// The reply to that request, without its seal. Several threads call it at once.
  std::function<std::string(std::size_t)> compute;
  /// It takes the replies in order, and one at a time.
  std::function<void(std::size_t, std::string_view)> accept;
};

/// Replies are accepted while later jobs run on the threads and on the ranks, which may be null. A
/// damaged reply is computed again.
void run_shared(Ranks* ranks, const SharedJobs& jobs);

}  // namespace oremod::detail
