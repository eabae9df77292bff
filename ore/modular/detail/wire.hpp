#pragma once

// Systems and their images as bytes, for checkpoints and for other processes of the same build.

#include <string>
#include <string_view>

#include <oremod/ore/modular/detail/survey.hpp>

namespace oremod::detail {

/// A relation's coefficients modulo up to eight primes, or none if those were unlucky.
struct Batch {
  Words primes;
  std::vector<Words> residues = {};
};

std::string encode(const System& system, const Shape& shape);
/// Takes them from the front of the bytes.
std::pair<System, Shape> decode_system(std::string_view& bytes);

Word checksum(std::string_view bytes);

/// With the checksum of the system that it belongs to, and its own.
std::string encode(const Batch& batch, Word key);
/// Nothing if the bytes are damaged, or belong to another system.
std::optional<Batch> decode_batch(std::string_view bytes, Word key);

}  // namespace oremod::detail
