// Compiled for AVX-512 IFMA, and called only where the processor has it.
#include <oremod/ore/modular/detail/kernel.hpp>

#include <immintrin.h>

namespace oremod::detail {
namespace {

using Words = std::uint64_t __attribute__((vector_size(64)));

Words add_low(Words sum, Words a, Words b) {
  return Words(_mm512_madd52lo_epu64(__m512i(sum), __m512i(a), __m512i(b)));
}
Words add_high(Words sum, Words a, Words b) {
  return Words(_mm512_madd52hi_epu64(__m512i(sum), __m512i(a), __m512i(b)));
}
Words least(Words a, Words b) {
  return a < b ? a : b;
}

class Pack {
 public:
  using Integers = Words;
  struct Sum {
    Words low;
    Words high;
  };
  /// c, and c/p modulo 2⁵².
  struct Factor {
    Words value;
    Words quotient;
  };
  static constexpr std::size_t width = 8;
  static constexpr std::size_t block = 4;

  Pack(const Moduli& moduli, std::size_t lane)
      : prime_(load(moduli.prime, lane)),
        inverse_(-load(moduli.negated_inverse, lane)),
        deficit_(load(moduli.deficit, lane)) {}

  static Words load(const Lanes& x, std::size_t /*lane*/) {
    return Words(_mm512_loadu_si512(x.at));
  }
  static void store(Lanes& x, std::size_t /*lane*/, Words value) {
    _mm512_storeu_si512(x.at, __m512i(value));
  }
  static void store_sum(Lanes& high, Lanes& low, std::size_t lane, const Sum& sum,
                        std::size_t /*terms*/) {
    store(high, lane, (sum.high << (radix_bits - prime_bits)) + (sum.low >> prime_bits));
    store(low, lane, sum.low & ((std::uint64_t{1} << prime_bits) - 1));
  }
  static Words spread(std::uint64_t digit) { return Words{} + digit; }
  static void accumulate(Sum& sum, Words a, Words b) {
    sum = {add_low(sum.low, a, b), add_high(sum.high, a, b)};
  }

  // m·p has the same low half as the sum, so the high halves subtract without a borrow.
  Words reduce(const Sum& sum, std::size_t /*terms*/) const {
    const Words m = add_low(Words{}, sum.low, inverse_);
    const Words x = sum.high + (sum.low >> radix_bits) + prime_ - add_high(Words{}, m, prime_);
    return from_folded(fold(x));
  }
  Words fold(Words x) const {
    return add_low(x & ((std::uint64_t{1} << prime_bits) - 1), x >> prime_bits, deficit_);
  }
  Words from_folded(Words x) const { return least(x, x - prime_); }
  Words by_exponent(unsigned bit, Words set, Words clear) const {
    return ((prime_ - 2) >> bit & 1U) != 0 ? set : clear;
  }
  Words add(Words a, Words b) const { return least(a + b, a + b - prime_); }
  Words subtract(Words a, Words b) const { return least(a - b, a - b + prime_); }
  Factor prepare(Words c) const { return {c, add_low(Words{}, c, inverse_)}; }
  Words multiply(const Factor& c, Words b) const {
    return subtract(add_high(Words{}, c.value, b),
                    add_high(Words{}, add_low(Words{}, c.quotient, b), prime_));
  }

 private:
  Words prime_;
  Words inverse_;
  Words deficit_;
};

}  // namespace

const Kernel ifma_kernel = Loops<Pack>::kernel("ifma");

}  // namespace oremod::detail
