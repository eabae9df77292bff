#pragma once

#include <span>
#include <vector>

#include <oremod/ore/modular/detail/kernel.hpp>
#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {

using LaneVector = std::vector<Lanes>;

/// The kernels that this processor runs, fastest first.
std::vector<const Kernel*> available_kernels();
/// The fastest, or the one that the environment variable OREMOD_KERNEL names.
const Kernel& chosen_kernel();

/// Every prime of a lane has roots of unity of this order.
inline constexpr std::size_t unity_order = std::size_t{1} << unity_bits;

/// Distinct primes for lanes, descending from a random start.
class PrimeSupply {
 public:
  PrimeSupply();
  Words next(std::size_t count = lane_count);

 private:
  Word last_;
};

/// 64 bits of the magnitude, from this one on.
Word bits_at(const Integer& value, std::size_t first);

/// Integers, cut once into digits that are residues modulo every prime as they stand.
class Digits {
 public:
  static constexpr std::size_t bits = 48;

  void push_back(const Integer& value);
  std::size_t size() const { return is_negative_.size(); }
  /// Of the magnitude, from the lowest.
  std::span<const std::uint64_t> operator[](std::size_t i) const {
    return std::span(digits_).subspan(starts_[i], starts_[i + 1] - starts_[i]);
  }
  bool is_negative(std::size_t i) const { return is_negative_[i]; }

 private:
  std::vector<std::uint64_t> digits_;
  std::vector<std::size_t> starts_{0};
  std::vector<bool> is_negative_;
};

/// From one point of a progression to the next.
struct Step {
  Lanes by;
  bool is_ratio = false;
};

/// Arithmetic in eight lanes at once. 1, 2, 4 or 8 primes repeat across them.
class LaneField {
 public:
  explicit LaneField(const Words& primes, const Kernel& kernel = chosen_kernel());

  Word prime(std::size_t lane) const { return moduli_.prime.at[lane]; }
  std::size_t prime_count() const { return prime_count_; }
  /// How many lanes each prime has.
  std::size_t copies() const { return lane_count / prime_count_; }
  const Lanes& one() const { return one_; }
  Lanes from_residues(Lanes residues) const;
  Lanes from_word(Word value) const;
  LaneVector from_integers(const Digits& values) const;
  /// The same in all lanes of one prime.
  Lanes random() const;
  LaneVector progression(const Lanes& first, const Step& step, std::size_t count) const;
  /// Primitive, for an order that divides unity_order.
  Lanes root_of_unity(std::size_t order) const;
  /// Leaves the kernel's form.
  void to_residues(std::span<Lanes> values) const;

  Lanes add(const Lanes& a, const Lanes& b) const;
  Lanes subtract(const Lanes& a, const Lanes& b) const;
  Lanes multiply(const Lanes& a, const Lanes& b) const;

  void dot(Lanes* out, const Operand& a, const Operand& b, std::size_t terms,
           std::size_t count) const;
  void multiply(Lanes* out, const Lanes* a, const Lanes* b, std::size_t count) const {
    kernel_->dot(out, {a}, {b}, 1, count, moduli_);
  }
  void scale(std::span<Lanes> values, const Lanes& c) const {
    kernel_->dot(values.data(), {values.data()}, {&c, 0, 0}, 1, values.size(), moduli_);
  }
  void add(Lanes* out, const Lanes* a, const Lanes* b, std::size_t count) const {
    kernel_->add(out, a, b, count, moduli_);
  }
  void subtract(Lanes* out, const Lanes* a, const Lanes* b, std::size_t count) const {
    kernel_->subtract(out, a, b, count, moduli_);
  }
  void subtract_multiple(Lanes* out, const Lanes* a, const Lanes& c, const Lanes* b,
                         std::size_t count) const {
    kernel_->subtract_multiple(out, a, c, b, count, moduli_);
  }
  void product(Target out, Operand a, Operand b, std::size_t terms) const;
  void split(Lanes* data, const Lanes* roots, std::size_t blocks, std::size_t half) const {
    kernel_->split(data, roots, blocks, half, moduli_);
  }
  void merge(Lanes* data, const Lanes* roots, std::size_t blocks, std::size_t half) const {
    kernel_->merge(data, roots, blocks, half, moduli_);
  }
  /// Turns differences into the integers that advance() takes.
  void to_table(std::span<Lanes> differences) const {
    if (kernel_->in_doubles) to_residues(differences);
  }
  void advance(Lanes* end, std::span<Lanes> table, std::size_t count) const {
    kernel_->advance(end, table.data(), table.size(), count, moduli_);
  }
  /// With one exponentiation for all. Throws Unlucky if any residue is 0.
  void invert(std::span<Lanes> values) const;
  Lanes inverse(Lanes a) const;

 private:
  const Kernel* kernel_;
  std::size_t prime_count_;
  Moduli moduli_{};
  Lanes one_{};
  Lanes plain_one_{};
  Lanes radix_squared_{};
};

}  // namespace oremod::detail
