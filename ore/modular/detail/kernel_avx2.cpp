// Compiled for AVX2 with FMA, and called only where the processor has it. Residues split into two
// limbs of 26 bits, and Montgomery's reduction runs once for each limb. A product by a constant is
// taken in doubles instead.
#include <oremod/ore/modular/detail/kernel.hpp>

#include <immintrin.h>

namespace oremod::detail {
namespace {

using Words = std::uint64_t __attribute__((vector_size(32)));

constexpr unsigned limb_bits = radix_bits / 2;

Words low_limb(Words x) {
  return x & ((std::uint64_t{1} << limb_bits) - 1);
}
/// The product of the low 32 bits.
Words times(Words a, Words b) {
  return Words(_mm256_mul_epu32(__m256i(a), __m256i(b)));
}

/// Doubles from 2⁵² to 2⁵³ are the integers, and hold them in their low bits.
constexpr double integers = 0x1p52;

__m256d to_doubles(Words x) {
  return __m256d(x | Words(_mm256_set1_pd(integers))) - integers;
}

class Pack {
 public:
  struct Sum {
    Words low;
    Words middle;
    Words high;
  };
  static constexpr std::size_t width = 4;
  static constexpr std::size_t block = 2;

  Pack(const Moduli& moduli, std::size_t lane)
      : prime_(load(moduli.prime, lane)),
        negated_inverse_(load(moduli.negated_inverse, lane)),
        deficit_(load(moduli.deficit, lane)) {}

  static Words load(const Lanes& x, std::size_t lane) {
    return Words(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(x.at + lane)));
  }
  static void store(Lanes& x, std::size_t lane, Words value) {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(x.at + lane), __m256i(value));
  }

  static void accumulate(Sum& sum, Words a, Words b) {
    sum.low += times(low_limb(a), low_limb(b));
    sum.middle += times(low_limb(a), b >> limb_bits) + times(a >> limb_bits, low_limb(b));
    sum.high += times(a >> limb_bits, b >> limb_bits);
  }

  Words reduce(const Sum& sum) const {
    const Words x = drop_limb(drop_limb(sum)).low;
    return subtract((x & ((std::uint64_t{1} << prime_bits) - 1)) + times(x >> prime_bits, deficit_),
                    prime_);
  }
  Words subtract(Words a, Words b) const {
    return a - b + (prime_ & Words(_mm256_cmpgt_epi64(__m256i(b), __m256i(a))));
  }
  /// c/2⁵² modulo p, and that over p.
  struct Factor {
    __m256d value;
    __m256d ratio;
    __m256d prime;
  };

  Factor prepare(Words c) const {
    const __m256d value =
        to_doubles(subtract(drop_limb(drop_limb({c, Words{}, Words{}})).low, prime_));
    return {value, value / to_doubles(prime_), to_doubles(prime_)};
  }

  // The quotient is off by less than 1, and each fused step is exact, so the rest is within ±p.
  Words multiply(const Factor& c, Words b) const {
    const __m256d x = to_doubles(b);
    const __m256d high = c.value * x;
    const __m256d quotient = _mm256_fmadd_pd(c.ratio, x, _mm256_set1_pd(integers)) - integers;
    const __m256d rest =
        _mm256_fnmadd_pd(quotient, c.prime, high) + _mm256_fmsub_pd(c.value, x, high);
    const __m256d middle = _mm256_set1_pd(1.5 * integers);
    return subtract(Words(rest + middle), Words(middle));
  }

 private:
  /// Adds the multiple of p that clears the low limb, and shifts it out.
  Sum drop_limb(const Sum& sum) const {
    const Words m = low_limb(times(sum.low, negated_inverse_));
    const Words carry = (sum.low + times(m, low_limb(prime_))) >> limb_bits;
    return {sum.middle + times(m, prime_ >> limb_bits) + carry, sum.high, Words{}};
  }

  Words prime_;
  Words negated_inverse_;
  Words deficit_;
};

}  // namespace

const Kernel avx2_kernel{"avx2", Loops<Pack>::dot, Loops<Pack>::subtract,
                         Loops<Pack>::subtract_multiple};

}  // namespace oremod::detail
