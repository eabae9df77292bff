#include <oremod/ore/modular/detail/primes.hpp>

#include <atomic>
#include <bit>
#include <mutex>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/modular/detail/checkpoints.hpp>
#include <oremod/ore/modular/detail/grid.hpp>
#include <oremod/ore/modular/detail/lift.hpp>

namespace oremod::detail {
namespace {

std::atomic<Helpers*> current_helpers = nullptr;
std::mutex helpers_mutex;

/// A relation with fewer coefficients is found again sooner than it is stored or sent.
constexpr std::size_t least_shared_size = 1'000;

void compute(Batch& batch, const Grid& grid, const Evaluator& evaluator) {
  try {
    batch.residues = grid.images(evaluator, LaneField(batch.primes));
  } catch (const Unlucky&) {
    batch.residues.clear();
  }
}

class Lifter {
 public:
  Lifter(const System& system, const Shape& shape)
      : evaluator_(system), grid_(system, shape), size_(grid_.size() * (system.order() + 1)) {
    const std::string& folder = current_runner().checkpoint_folder;
    if (size_ < least_shared_size || (folder.empty() && current_helpers == nullptr)) return;
    request_ = encode(system, shape);
    key_ = checksum(request_);
    if (folder.empty()) return;
    checkpoints_.emplace(folder, key_);
    checkpoints_->for_each((size_ + 8) * sizeof(Lanes), [&](Batch batch) {
      const auto fits = [&](const Words& residues) { return residues.size() == size_; };
      if (batch.residues.size() == batch.primes.size() && std::ranges::all_of(batch.residues, fits))
        for (ProjectiveLift::Image& image : prepared(std::move(batch))) lift_.add(std::move(image));
    });
  }

  std::vector<Polynomial> run(const std::string& label) {
    std::optional<std::vector<Integer>> coefficients;
    while (!(coefficients = lift_.result())) {
      add_round();
      report(label + ": " + std::to_string(lift_.prime_count()) + " primes");
    }
    lift_ = {};
    return grid_.polynomials(std::move(*coefficients));
  }

 private:
  static std::vector<ProjectiveLift::Image> prepared(Batch batch) {
    std::vector<ProjectiveLift::Image> images;
    for (std::size_t i = 0; i < batch.residues.size(); ++i)
      images.push_back(ProjectiveLift::prepare(batch.primes[i], std::move(batch.residues[i])));
    return images;
  }

  /// With parameters, coefficients are many and short, so lanes go to points before primes.
  std::size_t batch_size() const {
    if (grid_.row_count() < 2 * lane_count || size_ < 10'000) return lane_count;
    return std::clamp<std::size_t>(std::bit_floor(lift_.prime_count() / 2), 2, lane_count);
  }

  /// The first rounds are small, since most relations need no more.
  void add_round() {
    const std::size_t wanted = std::max<std::size_t>(
        1, lift_.prime_count() / lane_count / (grid_.row_count() > 1 ? 4 : 1));
    std::unique_lock lock(helpers_mutex, std::defer_lock);
    Helpers* const helpers = current_helpers;
    const std::size_t remote = helpers != nullptr && !request_.empty() && lock.try_lock()
                                   ? std::min(helpers->count(), 4 * wanted - 3)
                                   : 0;
    std::vector<Batch> batches(remote + std::min<std::size_t>(wanted, thread_count()));
    for (Batch& batch : batches) batch.primes = supply_.next(batch_size());
    for (std::size_t i = 0; i < remote; ++i) helpers->send(i, request_ + encode(batches[i], key_));
    std::exception_ptr failure;
    try {
      parallel_for(batches.size() - remote,
                   [&](std::size_t i) { compute(batches[remote + i], grid_, evaluator_); });
    } catch (...) {  // every request is answered before the next
      failure = std::current_exception();
    }
    for (std::size_t i = 0; i < remote; ++i)
      batches[i] = decode_batch(helpers->receive(i), key_).value_or(Batch());
    if (failure) std::rethrow_exception(failure);

    std::vector<std::vector<ProjectiveLift::Image>> images(batches.size());
    parallel_for(batches.size(), [&](std::size_t i) {
      if (checkpoints_ && !batches[i].residues.empty()) checkpoints_->store(batches[i]);
      images[i] = prepared(std::move(batches[i]));
    });
    for (std::vector<ProjectiveLift::Image>& batch : images) {
      if (batch.empty() && ++failures_ > 8) throw Unlucky{};
      for (ProjectiveLift::Image& image : batch) lift_.add(std::move(image));
    }
  }

  Evaluator evaluator_;
  Grid grid_;
  std::size_t size_;
  /// The system, if it is stored or sent.
  std::string request_;
  Word key_ = 0;
  std::optional<Checkpoints> checkpoints_;
  PrimeSupply supply_;
  ProjectiveLift lift_;
  int failures_ = 0;
};

}  // namespace

std::vector<Polynomial> lift_relation(const System& system, const Shape& shape) {
  return Lifter(system, shape)
      .run("order " + std::to_string(system.order() * system.stride) + ", degree " +
           std::to_string(shape.total_degree()));
}

void use_helpers(Helpers* helpers) {
  current_helpers = helpers;
}

std::string serve(std::string_view request) {
  std::string_view rest = request;
  const auto [system, shape] = decode_system(rest);
  const Word key = checksum(request.substr(0, request.size() - rest.size()));
  Batch batch = decode_batch(rest, key).value();
  compute(batch, Grid(system, shape), Evaluator(system));
  return encode(batch, key);
}

}  // namespace oremod::detail
