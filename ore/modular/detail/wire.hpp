#pragma once

// Recipes and their images as bytes, for checkpoints and for other processes of the same build.

#include <string>
#include <string_view>

#include <oremod/ore/modular/detail/survey.hpp>

namespace oremod::detail {

/// A vector modulo up to eight primes, or modulo none if those were unlucky.
struct Batch {
  using Images = std::function<std::vector<Words>(const Words& primes)>;

  Words primes;
  std::vector<Words> residues = {};

  void fill(const Images& images) {
    residues = unless_unlucky([&] { return images(primes); });
  }
};

/// All that another process needs to compute images.
struct Recipe {
  /// Of a black box; empty for a System.
  std::string name;
  std::string bytes;
  /// A box's kronecker_strides().
  Words strides = {};
};

std::string encode(const Recipe& recipe);
/// Takes it from the front of the bytes.
Recipe decode_recipe(std::string_view& bytes);

std::string encode(const System& system, const Shape& shape);
std::pair<System, Shape> decode_system(std::string_view bytes);

Word checksum(std::string_view bytes);

/// With the checksum of the recipe that it belongs to, and its own.
std::string encode(const Batch& batch, Word key);
/// Nothing if the bytes are damaged, or belong to another recipe.
std::optional<Batch> decode_batch(std::string_view bytes, Word key);

}  // namespace oremod::detail
