#include <oremod/ore/modular/detail/lane_field.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <string>

#include <oremod/ore/arith/error.hpp>

namespace oremod::detail {

std::vector<const Kernel*> available_kernels() {
  std::vector<const Kernel*> kernels;
#ifdef OREMOD_X86_KERNELS
  if (__builtin_cpu_supports("avx512ifma")) kernels.push_back(&ifma_kernel);
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    kernels.push_back(&avx2_kernel);
#endif
  kernels.push_back(&portable_kernel);
  return kernels;
}

const Kernel& chosen_kernel() {
  static const Kernel* const chosen = [] {
    const char* variable = std::getenv("OREMOD_KERNEL");
    const std::string wanted = variable != nullptr ? variable : "";
    std::string names;
    for (const Kernel* kernel : available_kernels()) {
      if (wanted.empty() || wanted == kernel->name) return kernel;
      names.append(" ").append(kernel->name);
    }
    throw InputError("OREMOD_KERNEL is '" + wanted + "', but this processor runs only:" + names);
  }();
  return *chosen;
}

PrimeSupply::PrimeSupply()
    : last_((Word{1} << prime_bits) + 1 - (random_source()() >> 36U) / unity_order * unity_order) {}

Words PrimeSupply::next(std::size_t count) {
  Words primes(count);
  for (Word& prime : primes) {
    do last_ -= unity_order;
    while (!is_prime(last_));
    prime = last_;
  }
  return primes;
}

LaneField::LaneField(const Words& primes, const Kernel& kernel)
    : kernel_(&kernel), prime_count_(primes.size()) {
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const Word p = moduli_.prime.at[lane] = primes[lane % prime_count_];
    Word inverse = p;  // right to 3 bits; each Newton step doubles that
    for (int step = 0; step < 5; ++step) inverse *= 2 - p * inverse;
    moduli_.negated_inverse.at[lane] = -inverse & ((Word{1} << radix_bits) - 1);
    moduli_.deficit.at[lane] = (Word{1} << prime_bits) - p;
    moduli_.reciprocal.at[lane] = std::bit_cast<Word>(1 / static_cast<double>(p));
    plain_one_.at[lane] = 1;
    radix_squared_.at[lane] = static_cast<Word>((__uint128_t{1} << (2 * radix_bits)) % p);
  }
  one_ = from_word(1);
}

Lanes LaneField::from_residues(Lanes residues) const {
  if (!kernel_->in_doubles) return multiply(residues, radix_squared_);
  for (Word& x : residues.at) x = std::bit_cast<Word>(static_cast<double>(static_cast<long>(x)));
  return residues;
}

void LaneField::to_residues(std::span<Lanes> values) const {
  if (!kernel_->in_doubles) return scale(values, plain_one_);
  for (Lanes& value : values) {
    for (Word& x : value.at) x = static_cast<long>(std::bit_cast<double>(x));
  }
}

Lanes LaneField::from_word(Word value) const {
  Lanes result{};
  for (std::size_t lane = 0; lane < lane_count; ++lane)
    result.at[lane] = value < prime(lane) ? value : value % prime(lane);
  return from_residues(result);
}

// The digits of 48 bits are residues as they stand, so one inner product adds them up.
LaneVector LaneField::from_integers(const std::vector<Integer>& values) const {
  constexpr std::size_t digit_bits = 48;
  // In Montgomery's form, the first power makes up for digits that are not converted.
  LaneVector powers{kernel_->in_doubles ? one_ : radix_squared_};
  const Lanes base = from_word(Word{1} << digit_bits);
  LaneVector digits;
  LaneVector result(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const mpz_srcptr value = values[i].get_mpz_t();
    digits.resize((mpz_sizeinbase(value, 2) + digit_bits - 1) / digit_bits);
    while (powers.size() < digits.size()) powers.push_back(multiply(powers.back(), base));
    for (std::size_t d = 0; d < digits.size(); ++d) {
      const auto limb = static_cast<mp_size_t>(d * digit_bits / 64);
      const __uint128_t pair =
          __uint128_t{mpz_getlimbn(value, limb + 1)} << 64U | mpz_getlimbn(value, limb);
      const auto digit =
          static_cast<long>(pair >> (d * digit_bits % 64) & ((Word{1} << digit_bits) - 1));
      std::ranges::fill(digits[d].at, kernel_->in_doubles
                                          ? std::bit_cast<Word>(static_cast<double>(digit))
                                          : digit);
    }
    dot(&result[i], {digits.data(), 1}, {powers.data(), 1}, digits.size(), 1);
    if (mpz_sgn(value) < 0) result[i] = subtract(Lanes{}, result[i]);
  }
  return result;
}

Lanes LaneField::random() const {
  return from_word(random_source()());
}

Lanes LaneField::subtract(const Lanes& a, const Lanes& b) const {
  Lanes result{};
  subtract(&result, &a, &b, 1);
  return result;
}

Lanes LaneField::multiply(const Lanes& a, const Lanes& b) const {
  Lanes result{};
  multiply(&result, &a, &b, 1);
  return result;
}

void LaneField::dot(Lanes* out, Operand a, Operand b, std::size_t terms, std::size_t count) const {
  kernel_->dot(out, a, b, std::min(terms, most_terms), count, moduli_);
  if (terms <= most_terms) return;
  a.data += most_terms * a.term_stride;
  b.data += most_terms * b.term_stride;
  LaneVector rest(count);
  dot(rest.data(), a, b, terms - most_terms, count);
  subtract_multiple(out, out, subtract(Lanes{}, one_), rest.data(), count);
}

// a^(p−2), with each lane following its own exponent.
Lanes LaneField::inverse(const Lanes& a) const {
  if (std::ranges::find(a.at, 0) != std::end(a.at)) throw Unlucky{};
  Lanes result = one_;
  for (unsigned bit = prime_bits; bit-- > 0;) {
    Lanes factor{};
    for (std::size_t lane = 0; lane < lane_count; ++lane)
      factor.at[lane] = ((prime(lane) - 2) >> bit & 1U) != 0 ? a.at[lane] : one_.at[lane];
    multiply(&result, &result, &result, 1);
    multiply(&result, &result, &factor, 1);
  }
  return result;
}

// 1/a = b/(a·b), with a and b from the two halves, so that every step is a long loop.
void LaneField::invert(std::span<Lanes> values) const {
  if (values.size() <= 1) {
    for (Lanes& value : values) value = inverse(value);
    return;
  }
  const std::size_t half = values.size() / 2;
  Lanes* first = values.data();
  Lanes* second = first + values.size() - half;
  LaneVector products(first, second);
  multiply(products.data(), first, second, half);
  invert(products);
  multiply(first, first, products.data(), half);
  multiply(second, second, products.data(), half);
  std::swap_ranges(first, first + half, second);
  if (values.size() % 2 != 0) first[half] = products.back();
}

}  // namespace oremod::detail
