#include <oremod/ore/modular/detail/primes.hpp>

#include <bit>
#include <memory>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/modular/detail/checkpoints.hpp>
#include <oremod/ore/modular/detail/grid.hpp>
#include <oremod/ore/modular/detail/lift.hpp>
#include <oremod/ore/modular/detail/ranks.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

/// A relation with fewer coefficients is found again sooner than it is stored or sent.
constexpr std::size_t least_shared_size = 1'000;

class Lifter {
 public:
  explicit Lifter(const ImageSource& source) : source_(source) {
    const std::string& folder = current_runner().checkpoint_folder;
    if (!source.recipe || (folder.empty() && !has_ranks())) return;
    request_ = encode(source.recipe());
    key_ = checksum(request_);
    if (folder.empty()) return;
    checkpoints_.emplace(folder, key_);
    checkpoints_->for_each([&](Batch batch) { add(prepared(std::move(batch))); });
  }

  std::vector<Integer> run() {
    while (true) {
      const std::shared_ptr<Ranks> ranks = request_.empty() ? nullptr : claimed_ranks();
      if (auto integers = lift_.result(ranks.get())) return std::move(*integers);
      add_round(ranks.get());
      report(source_.label + ": " + std::to_string(lift_.prime_count()) + " primes");
    }
  }

 private:
  static std::vector<ProjectiveLift::Image> prepared(Batch batch) {
    std::vector<ProjectiveLift::Image> images;
    for (std::size_t i = 0; i < batch.residues.size(); ++i)
      images.push_back(ProjectiveLift::prepare(batch.primes.at(i), std::move(batch.residues[i])));
    return images;
  }

  void add(std::vector<ProjectiveLift::Image> images) {
    failures_ = images.empty() ? failures_ + 1 : 0;
    for (ProjectiveLift::Image& image : images) lift_.add(std::move(image));
  }

  /// The first rounds are small, since most vectors need no more.
  void add_round(Ranks* ranks) {
    if (failures_ >= most_failures) throw Unlucky{};
    const std::size_t known = lift_.prime_count();
    const std::size_t size = source_.batch_size(known);
    const std::size_t wanted = std::max<std::size_t>(1, known / source_.pace);
    const std::size_t far_wanted =
        source_.expected_primes == 0
            ? 4 * wanted - 3
            : (std::max(source_.expected_primes, known + known / 4) - known) / size + 1;
    const std::size_t remote = ranks != nullptr ? std::min(ranks->count(), far_wanted) : 0;
    std::vector<Batch> batches(
        remote + (works_beside(ranks) ? std::min<std::size_t>(wanted, thread_count()) : 0));
    for (Batch& batch : batches) batch.primes = supply_.next(size);
    for (std::size_t i = 0; i < remote; ++i)
      ranks->send(i, static_cast<char>(Service::images) + request_ + encode(batches[i], key_));
    std::exception_ptr failure;
    try {
      parallel_for(batches.size() - remote,
                   [&](std::size_t i) { batches[remote + i].fill(source_.images); });
    } catch (...) {  // every request is answered before the next
      failure = std::current_exception();
    }
    for (std::size_t i = 0; i < remote; ++i)
      batches[i] = decode_batch(ranks->receive(i), key_).value_or(Batch());
    if (failure) std::rethrow_exception(failure);

    std::vector<std::vector<ProjectiveLift::Image>> images(batches.size());
    parallel_for(batches.size(), [&](std::size_t i) {
      if (checkpoints_ && !batches[i].residues.empty()) checkpoints_->store(batches[i]);
      images[i] = prepared(std::move(batches[i]));
    });
    for (std::vector<ProjectiveLift::Image>& batch : images) add(std::move(batch));
  }

  const ImageSource& source_;
  /// The recipe, if it is stored or sent.
  std::string request_;
  Word key_ = 0;
  std::optional<Checkpoints> checkpoints_;
  PrimeSupply supply_;
  ProjectiveLift lift_;
  /// In a row.
  std::size_t failures_ = 0;
};

}  // namespace

std::vector<Integer> lift_images(const ImageSource& source) {
  return Lifter(source).run();
}

std::vector<Polynomial> lift_relation(const System& system, const Shape& shape) {
  const Evaluator evaluator(system);
  const Grid grid(system, shape);
  const std::size_t size = grid.size() * system.width();
  // With parameters, coefficients are many and short, so lanes go to points before primes.
  const std::size_t least_batch =
      grid.row_count() < 2 * lane_count || size < 10'000 ? lane_count : 2;
  ImageSource source{"order " + std::to_string(system.order() * system.stride) + ", degree " +
                         std::to_string(shape.total_degree()),
                     [&](const Words& primes) { return grid.images(evaluator, LaneField(primes)); },
                     [&](std::size_t known) {
                       return std::clamp(std::bit_floor(known / 2), least_batch, lane_count);
                     },
                     lane_count * (grid.row_count() > 1 ? 4 : 1)};
  if (size >= least_shared_size) source.recipe = [&] { return Recipe{"", encode(system, shape)}; };
  // Without parameters, the integers have about five bits for each degree.
  if (grid.row_count() == 1) source.expected_primes = grid.size() / 9;
  return grid.polynomials(lift_images(source));
}

std::vector<Words> relation_images(const Recipe& recipe, const Words& primes) {
  const auto [system, shape] = decode_system(recipe.bytes);
  return Grid(system, shape).images(Evaluator(system), LaneField(primes));
}

}  // namespace oremod::detail
