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

/// Distinct primes for lanes, descending from a random start.
class PrimeSupply {
 public:
  PrimeSupply();
  Lanes next();

 private:
  Word last_;
};

/// Arithmetic modulo eight primes at once.
class LaneField {
 public:
  explicit LaneField(const Lanes& primes, const Kernel& kernel = chosen_kernel());

  Word prime(std::size_t lane) const { return moduli_.prime.at[lane]; }
  const Lanes& one() const { return one_; }
  Lanes from_word(Word value) const;
  Lanes from_integer(const Integer& value) const;
  Lanes random() const;
  /// Leaves Montgomery form.
  void to_residues(std::span<Lanes> values) const { scale(values, plain_one_); }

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
  Moduli moduli_{};
  Lanes one_{};
  Lanes plain_one_{};
  Lanes radix_squared_{};
};

}  // namespace oremod::detail
