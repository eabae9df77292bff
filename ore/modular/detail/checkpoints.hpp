#pragma once

#include <filesystem>
#include <functional>

#include <oremod/ore/modular/detail/wire.hpp>

namespace oremod::detail {

/// The finished batches of one recipe, one to a file, in a folder that other recipes share.
class Checkpoints {
 public:
  /// Creates the folder. Throws InputError if it cannot.
  Checkpoints(std::filesystem::path folder, Word key);

  /// Skips files that are damaged, or of another recipe.
  void for_each(const std::function<void(Batch)>& visit) const;
  /// The file appears whole or not at all. Throws Unsupported if it cannot be written.
  void store(const Batch& batch) const;

 private:
  std::filesystem::path folder_;
  Word key_;
};

}  // namespace oremod::detail
