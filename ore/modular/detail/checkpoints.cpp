#include <oremod/ore/modular/detail/checkpoints.hpp>

#include <fstream>

#include <oremod/ore/arith/error.hpp>

namespace oremod::detail {

Checkpoints::Checkpoints(std::filesystem::path folder, Word key)
    : folder_(std::move(folder)), key_(key) {
  std::error_code failure;
  std::filesystem::create_directories(folder_, failure);
  if (failure)
    throw InputError("cannot keep checkpoints in " + folder_.string() + ": " + failure.message());
}

void Checkpoints::for_each(const std::function<void(Batch)>& visit) const {
  std::error_code failure;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, failure)) {
    const std::string name = entry.path().filename();
    const std::uintmax_t size = entry.file_size(failure);
    if (!name.starts_with(std::to_string(key_) + "-") || !name.ends_with(".primes") || failure)
      continue;
    std::string bytes(size, '\0');
    std::ifstream(entry.path(), std::ios::binary).read(bytes.data(), std::ssize(bytes));
    if (std::optional<Batch> batch = decode_batch(bytes, key_)) visit(std::move(*batch));
  }
}

void Checkpoints::store(const Batch& batch) const {
  const std::string stem = std::to_string(key_) + "-" + std::to_string(batch.primes.front());
  const std::filesystem::path draft = folder_ / (stem + ".draft");
  std::ofstream file(draft, std::ios::binary);
  file << encode(batch, key_);
  file.close();
  std::error_code failure;
  if (file) std::filesystem::rename(draft, folder_ / (stem + ".primes"), failure);
  if (file && !failure) return;
  std::filesystem::remove(draft, failure);
  throw Unsupported("cannot write a checkpoint in " + folder_.string());
}

}  // namespace oremod::detail
