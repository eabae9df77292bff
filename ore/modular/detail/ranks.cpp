#include <oremod/ore/modular/detail/ranks.hpp>

#include <algorithm>
#include <atomic>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/modular/detail/wire.hpp>

namespace oremod {
namespace detail {
namespace {

std::atomic<Ranks*> current_ranks = nullptr;
std::atomic<bool> ranks_are_busy = false;

}  // namespace

bool has_ranks() {
  return current_ranks != nullptr;
}

std::shared_ptr<Ranks> claimed_ranks() {
  if (ranks_are_busy.exchange(true)) return nullptr;
  return {current_ranks.load(), [](Ranks* /*ranks*/) { ranks_are_busy = false; }};
}

bool works_beside(const Ranks* ranks) {
  return ranks == nullptr || ranks->count() < 8;
}

// A wave has one job for each rank, and then some for the threads.
void run_shared(Ranks* ranks, const SharedJobs& jobs) {
  const std::size_t count = jobs.count;
  const std::size_t remote = ranks != nullptr ? ranks->count() : 0;
  const std::size_t wave =
      remote + (works_beside(ranks) ? std::size_t{thread_count()} * (remote == 0 ? 8 : 1) : 0);
  std::vector<bool> is_waiting(remote);
  const auto send = [&](std::size_t job) {
    if (job >= count) return;
    ranks->send(job % wave, jobs.request(job));
    is_waiting[job % wave] = true;
  };
  std::size_t accepted = 0;
  std::vector<std::string> ready;
  const auto pass_on = [&] {
    for (const std::string& reply : ready) jobs.accept(accepted++, reply);
    for (std::size_t rank = 0; rank < remote && accepted < count; ++rank) {
      is_waiting[rank] = false;
      const std::string reply = ranks->receive(rank);
      send(accepted + wave);
      const std::optional<std::string_view> intact = unsealed(reply);
      intact ? jobs.accept(accepted, *intact) : jobs.accept(accepted, jobs.compute(accepted));
      ++accepted;
    }
  };
  try {
    for (std::size_t rank = 0; rank < remote; ++rank) send(rank);
    for (std::size_t first = remote; accepted < count; first += wave) {
      std::vector<std::string> own(std::min(wave - remote, count - std::min(count, first)));
      parallel_for(own.size() + 1, [&](std::size_t i) {
        if (i == 0) return pass_on();
        own[i - 1] = jobs.compute(first + i - 1);
      });
      ready = std::move(own);
    }
  } catch (...) {  // every request is answered before the next
    for (std::size_t rank = 0; rank < remote; ++rank) {
      if (is_waiting[rank]) ranks->receive(rank);
    }
    throw;
  }
}

}  // namespace detail

void use_ranks(Ranks* ranks) {
  detail::current_ranks = ranks;
}

}  // namespace oremod
