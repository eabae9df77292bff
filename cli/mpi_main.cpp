// The command on several ranks. Rank 0 runs it, and the others serve its requests.

#include <mpi.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <map>
#include <thread>

#include <oremod/cli/jobs/job.hpp>
#include <oremod/cli/program.hpp>
#include <oremod/ore/arith/detail/memory.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/modular/black_box.hpp>

namespace {

/// A message goes in parts of this size, since counts are ints. A shorter part ends it.
constexpr std::size_t part_bytes = 1 << 30;

bool reports_traffic() {
  return std::getenv("OREMOD_TRAFFIC") != nullptr;
}

double processor_seconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

void send_to(int rank, std::string_view message) {
  for (std::size_t size = part_bytes; size == part_bytes; message.remove_prefix(size)) {
    size = std::min(part_bytes, message.size());
    MPI_Send(message.data(), static_cast<int>(size), MPI_BYTE, rank, 0, MPI_COMM_WORLD);
  }
}

/// Sleeps while it waits, since MPI would keep a core busy.
std::string receive_from(int rank) {
  std::string message;
  for (int size = part_bytes; size == part_bytes;) {
    MPI_Status status;
    for (int ready = 0; MPI_Iprobe(rank, 0, MPI_COMM_WORLD, &ready, &status), ready == 0;)
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    MPI_Get_count(&status, MPI_BYTE, &size);
    message.resize(message.size() + size);
    MPI_Recv(message.data() + message.size() - size, size, MPI_BYTE, rank, 0, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
  }
  return message;
}

class MpiRanks : public oremod::Ranks {
 public:
  explicit MpiRanks(int size) : size_(size) {}

  /// The jobs of a batch run in child processes, which may not use MPI.
  std::size_t count() const override { return getpid() == owner_ ? size_ - 1 : 0; }

  void send(std::size_t rank, const std::string& request) override {
    ++requests_;
    sent_ += request.size();
    in_transfer_ -= processor_seconds();
    send_to(static_cast<int>(rank) + 1, request);
    in_transfer_ += processor_seconds();
  }

  std::string receive(std::size_t rank) override {
    in_transfer_ -= processor_seconds();
    std::string reply = receive_from(static_cast<int>(rank) + 1);
    in_transfer_ += processor_seconds();
    received_ += reply.size();
    return reply;
  }

  /// An empty request ends a rank.
  void dismiss() const {
    const double own = processor_seconds() - began_ - in_transfer_;
    for (int rank = 1; rank < size_; ++rank) send_to(rank, "");
    if (!reports_traffic()) return;
    static_cast<void>(
        std::fprintf(stderr, "%zu requests, %zu bytes sent, %zu bytes received, %.3f s on rank 0\n",
                     requests_, sent_, received_, own));
  }

 private:
  int size_;
  pid_t owner_ = getpid();
  std::size_t requests_ = 0;
  std::size_t sent_ = 0;
  std::size_t received_ = 0;
  double began_ = processor_seconds();
  double in_transfer_ = 0;
};

[[noreturn]] void abort_all(int rank, const char* cause) {
  static_cast<void>(std::fprintf(stderr, "oremod: rank %d: %s\n", rank, cause));
  MPI_Abort(MPI_COMM_WORLD, oremod::cli::undecided);
  std::_Exit(oremod::cli::undecided);
}

/// Rank 0 has applied the user's limits to whatever it sends.
void serve_requests(int own_rank) {
  oremod::detail::tune_allocator();
  oremod::detail::on_memory_exhausted([] {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    abort_all(rank, "out of memory");
  });
  oremod::Runner runner;
  runner.limit_scale = 1'000'000;
  const oremod::RunScope scope(runner);
  std::map<char, std::pair<std::size_t, double>> served;
  for (std::string request; !(request = receive_from(0)).empty();) {
    auto& [count, seconds] = served[request.front()];
    ++count;
    seconds -= processor_seconds();
    const std::string reply = oremod::serve(request);
    seconds += processor_seconds();
    send_to(0, reply);
  }
  if (!reports_traffic()) return;
  for (const auto& [kind, work] : served) {
    static_cast<void>(std::fprintf(stderr, "%zu requests of kind %c, %.3f s on rank %d\n",
                                   work.first, kind, work.second, own_rank));
  }
}

}  // namespace

int main(int argc, char** argv) {
  int provided = 0;
  int rank = 0;
  int size = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  int status = 0;
  if (rank > 0) {
    // Rank 0 would wait for ever for the reply.
    try {
      serve_requests(rank);
    } catch (const std::exception& error) {
      abort_all(rank, error.what());
    } catch (...) {
      abort_all(rank, "a request could not be served");
    }
  } else {
    MpiRanks ranks(size);
    if (provided >= MPI_THREAD_SERIALIZED) oremod::use_ranks(&ranks);
    status = oremod::cli::run_program(argc, argv);
    oremod::use_ranks(nullptr);
    ranks.dismiss();
  }
  MPI_Finalize();
  return status;
}
