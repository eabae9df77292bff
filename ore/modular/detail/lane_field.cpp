#include <oremod/ore/modular/detail/lane_field.hpp>

#include <algorithm>
#include <array>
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

PrimeSupply::PrimeSupply() : last_((Word{1} << prime_bits) - (random_source()() >> 36U)) {}

Lanes PrimeSupply::next() {
  Lanes primes{};
  for (Word& prime : primes.at) prime = last_ = previous_prime(last_);
  return primes;
}

LaneField::LaneField(const Lanes& primes, const Kernel& kernel) : kernel_(&kernel) {
  moduli_.prime = primes;
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const Word p = primes.at[lane];
    Word inverse = p;  // right to 3 bits; each Newton step doubles that
    for (int step = 0; step < 5; ++step) inverse *= 2 - p * inverse;
    moduli_.negated_inverse.at[lane] = -inverse & ((Word{1} << radix_bits) - 1);
    moduli_.deficit.at[lane] = (Word{1} << prime_bits) - p;
    one_.at[lane] = (Word{1} << radix_bits) % p;
    plain_one_.at[lane] = 1;
    radix_squared_.at[lane] = static_cast<Word>((__uint128_t{1} << (2 * radix_bits)) % p);
  }
}

Lanes LaneField::from_word(Word value) const {
  Lanes result{};
  for (std::size_t lane = 0; lane < lane_count; ++lane)
    result.at[lane] = value < prime(lane) ? value : value % prime(lane);
  return multiply(result, radix_squared_);
}

// Horner's rule on digits of 48 bits, which are residues as they stand.
Lanes LaneField::from_integer(const Integer& value) const {
  constexpr std::size_t digit_bytes = 6;
  const std::size_t limbs = mpz_size(value.get_mpz_t());
  Lanes result{};
  if (limbs <= 1) {
    result = from_word(mpz_get_ui(value.get_mpz_t()));
  } else if (limbs > 4) {
    for (std::size_t lane = 0; lane < lane_count; ++lane)
      result.at[lane] = mpz_tdiv_ui(value.get_mpz_t(), prime(lane));
    result = multiply(result, radix_squared_);
  } else {
    std::array<Word, 6> digits{};
    std::size_t count = 0;
    mpz_export(digits.data(), &count, 1, sizeof(Word), 0, 8 * (sizeof(Word) - digit_bytes),
               value.get_mpz_t());
    const Lanes minus_base = subtract(Lanes{}, from_word(Word{1} << (8 * digit_bytes)));
    for (std::size_t i = 0; i < count; ++i) {
      Lanes digit{};
      std::ranges::fill(digit.at, digits.at(i));
      subtract_multiple(&result, &digit, minus_base, &result, 1);
    }
    result = multiply(result, radix_squared_);
  }
  return value < 0 ? subtract(Lanes{}, result) : result;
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
