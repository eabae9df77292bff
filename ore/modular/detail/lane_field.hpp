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
inline constexpr std::size_t unity_order = 64;

/// Distinct primes for lanes, descending from a random start.
class PrimeSupply {
 public:
  PrimeSupply();
  Words next(std::size_t count = lane_count);

 private:
  Word last_;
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
  LaneVector from_integers(const std::vector<Integer>& values) const;
  /// The same in all lanes of one prime.
  Lanes random() const;
  /// Leaves the kernel's form.
  void to_residues(std::span<Lanes> values) const;

  Lanes add(const Lanes& a, const Lanes& b) const { return subtract(a, subtract(Lanes{}, b)); }
  Lanes subtract(const Lanes& a, const Lanes& b) const;
  Lanes multiply(const Lanes& a, const Lanes& b) const;

  void dot(Lanes* out, Operand a, Operand b, std::size_t terms, std::size_t count) const;
  void multiply(Lanes* out, const Lanes* a, const Lanes* b, std::size_t count) const {
    kernel_->dot(out, {a}, {b}, 1, count, moduli_);
  }
  void scale(std::span<Lanes> values, const Lanes& c) const {
    kernel_->dot(values.data(), {values.data()}, {&c, 0, 0}, 1, values.size(), moduli_);
  }
  void subtract(Lanes* out, const Lanes* a, const Lanes* b, std::size_t count) const {
    kernel_->subtract(out, a, b, count, moduli_);
  }
  void subtract_multiple(Lanes* out, const Lanes* a, const Lanes& c, const Lanes* b,
                         std::size_t count) const {
    kernel_->subtract_multiple(out, a, c, b, count, moduli_);
  }
  /// With one exponentiation for all. Throws Unlucky if any residue is 0.
  void invert(std::span<Lanes> values) const;

 private:
  Lanes inverse(const Lanes& a) const;

  const Kernel* kernel_;
  std::size_t prime_count_;
  Moduli moduli_{};
  Lanes one_{};
  Lanes plain_one_{};
  Lanes radix_squared_{};
};

}  // namespace oremod::detail
