#pragma once

// The one loop over primes. Images come from this process, from other ones, or from an earlier run.

#include <oremod/ore/modular/detail/wire.hpp>

namespace oremod::detail {

/// The images of one vector of integers, each known up to a factor.
struct ImageSource {
  std::string label;
  Batch::Images images;
  /// How many primes a batch takes, once so many are known. It may throw, to give up.
  std::function<std::size_t(std::size_t known)> batch_size;
  /// A round has one more batch for so many known primes, which bounds the work that is wasted.
  std::size_t pace;
  /// Null if the images are not to be stored or sent.
  std::function<Recipe()> recipe = nullptr;
  /// About how many primes it will take, or 0 if that is unknown. Ranks compute so many at once.
  std::size_t expected_primes = 0;
};

/// The primitive vector, with one batch of primes on each thread and rank. It stops early, as in
/// Dumas, Gautier and Roch, "Generic design of Chinese remaindering schemes" (2010).
std::vector<Integer> lift_images(const ImageSource& source);

/// Evaluates, interpolates and lifts.
std::vector<Polynomial> lift_relation(const System& system, const Shape& shape);
/// What another process computes for that.
std::vector<Words> relation_images(const Recipe& recipe, const Words& primes);

}  // namespace oremod::detail
