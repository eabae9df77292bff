// Compiled for AVX2 with FMA, and called only where the processor has it. Residues are doubles,
// whose products split exactly into a high and a low part by two fused steps.
#include <oremod/ore/modular/detail/kernel.hpp>

#include <immintrin.h>

namespace oremod::detail {
namespace {

using Words = std::uint64_t __attribute__((vector_size(32)));
using Doubles = __m256d;

/// Doubles from 2⁵² to 2⁵³ are the integers, and hold them in their low bits.
constexpr double integers = 0x1p52;
/// Added to a product, this rounds it to a multiple of 2⁵⁰, which then stands in the low bits.
constexpr double high_bias = 0x1p102;
/// The same for the rest of the product, which may be negative.
constexpr double low_bias = 1.5 * integers;

constexpr std::uint64_t mask = (std::uint64_t{1} << prime_bits) - 1;

Doubles all(double x) {
  return _mm256_set1_pd(x);
}
Doubles to_doubles(Words x) {
  return Doubles(x | Words(all(integers))) - integers;
}

/// Four lanes.
class Half {
 public:
  using Integers = Words;
  struct Sum {
    Words low;
    Words high;
  };
  static constexpr std::size_t width = 4;

  Half(const Moduli& moduli, std::size_t lane)
      : deficit_(
            Words(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(moduli.deficit.at + lane)))),
        prime_(0x1p50 - to_doubles(deficit_)),
        reciprocal_(load(moduli.reciprocal, lane)) {}

  static Doubles load(const Lanes& x, std::size_t lane) {
    return _mm256_loadu_pd(reinterpret_cast<const double*>(x.at + lane));
  }
  static void store(Lanes& x, std::size_t lane, Doubles value) {
    _mm256_storeu_pd(reinterpret_cast<double*>(x.at + lane), value);
  }
  static void store_sum(Lanes& high, Lanes& low, std::size_t lane, const Sum& sum,
                        std::uint64_t terms) {
    store(high, lane, Doubles(sum.high - Words(all(high_bias)) * terms));
    store(low, lane, Doubles(sum.low - Words(all(low_bias)) * terms));
  }
  static void accumulate(Sum& sum, Doubles a, Doubles b) {
    const Doubles high = _mm256_fmadd_pd(a, b, all(high_bias));
    sum.high += Words(high);
    sum.low += Words(_mm256_fmadd_pd(a, b, (high_bias + low_bias) - high));
  }

  // The sum is high·2⁵⁰ + low, and 2⁵⁰ is the deficit. 2¹¹·p keeps the low part positive.
  [[gnu::always_inline]] Doubles reduce(const Sum& sum, std::uint64_t terms) const {
    const Words low = sum.low + (((mask + 1 - deficit_) << 11U) - Words(all(low_bias)) * terms);
    const Doubles high =
        to_doubles(fold(sum.high - Words(all(high_bias)) * terms + (low >> prime_bits)));
    const Doubles rest = to_doubles(low & mask);
    const Doubles deficit = 0x1p50 - prime_;
    const Doubles product = high * deficit;
    return raised(
        _mm256_fnmadd_pd(quotient(_mm256_fmadd_pd(high, deficit, rest)), prime_, product) +
        (_mm256_fmsub_pd(high, deficit, product) + rest));
  }
  // The deficit is too long for one product, but 1 less than a multiple of 2¹⁶.
  Words fold(Words x) const {
    const Words top = x >> prime_bits;
    const auto multiple =
        Words(_mm256_mul_epu32(__m256i(top), __m256i((deficit_ + 1) >> unity_bits)));
    return (x & mask) - top + (multiple << unity_bits);
  }
  Doubles from_folded(Words x) const { return raised(to_doubles(x) - prime_); }
  Doubles by_exponent(unsigned bit, Doubles set, Doubles clear) const {
    return _mm256_blendv_pd(clear, set, Doubles((mask - 1 - deficit_) << (63 - bit)));
  }
  Doubles add(Doubles a, Doubles b) const { return raised(a + b - prime_); }
  Doubles subtract(Doubles a, Doubles b) const { return raised(a - b); }
  Doubles multiply(Doubles a, Doubles b) const { return raised(signed_product(a, b)); }

 private:
  /// x/p, off by less than 1.
  Doubles quotient(Doubles x) const {
    return _mm256_fmadd_pd(x, reciprocal_, all(low_bias)) - low_bias;
  }
  /// Strictly within ±p, since each fused step is exact.
  Doubles signed_product(Doubles a, Doubles b) const {
    const Doubles high = a * b;
    return _mm256_fnmadd_pd(quotient(high), prime_, high) + _mm256_fmsub_pd(a, b, high);
  }
  Doubles raised(Doubles x) const { return _mm256_blendv_pd(x, x + prime_, x); }

  Words deficit_;
  Doubles prime_;
  Doubles reciprocal_;
};

/// Both halves go together, so that each line of the cache is fetched once.
class Pack {
 public:
  struct Value {
    Doubles first;
    Doubles second;
  };
  struct Sum {
    Half::Sum first;
    Half::Sum second;
  };
  static constexpr std::size_t width = 8;
  static constexpr std::size_t block = 2;

  Pack(const Moduli& moduli, std::size_t /*lane*/) : first_(moduli, 0), second_(moduli, 4) {}

  static Value load(const Lanes& x, std::size_t /*lane*/) {
    return {Half::load(x, 0), Half::load(x, 4)};
  }
  static void store(Lanes& x, std::size_t /*lane*/, Value value) {
    Half::store(x, 0, value.first);
    Half::store(x, 4, value.second);
  }
  static void store_sum(Lanes& high, Lanes& low, std::size_t /*lane*/, const Sum& sum,
                        std::size_t terms) {
    Half::store_sum(high, low, 0, sum.first, terms);
    Half::store_sum(high, low, 4, sum.second, terms);
  }
  static Value spread(std::uint64_t digit) {
    const Doubles value = to_doubles(Words{} + digit);
    return {value, value};
  }
  static void accumulate(Sum& sum, Value a, Value b) {
    Half::accumulate(sum.first, a.first, b.first);
    Half::accumulate(sum.second, a.second, b.second);
  }

  [[gnu::always_inline]] Value reduce(const Sum& sum, std::size_t terms) const {
    return {first_.reduce(sum.first, terms), second_.reduce(sum.second, terms)};
  }
  Value add(Value a, Value b) const {
    return {first_.add(a.first, b.first), second_.add(a.second, b.second)};
  }
  Value subtract(Value a, Value b) const {
    return {first_.subtract(a.first, b.first), second_.subtract(a.second, b.second)};
  }
  Value by_exponent(unsigned bit, Value set, Value clear) const {
    return {first_.by_exponent(bit, set.first, clear.first),
            second_.by_exponent(bit, set.second, clear.second)};
  }
  static Value prepare(Value c) { return c; }
  Value multiply(Value a, Value b) const {
    return {first_.multiply(a.first, b.first), second_.multiply(a.second, b.second)};
  }

 private:
  Half first_;
  Half second_;
};

/// The biases above need rounding to nearest, whatever mode the caller's thread is in.
template <auto loop, class... Arguments>
void to_nearest(Arguments... arguments) {
  // Two sums show the mode sooner than the control register does.
  const volatile double probe = low_bias;
  if (probe + 0.25 == low_bias && probe + 0.75 != low_bias) return loop(arguments...);
  const unsigned given = _mm_getcsr();
  _mm_setcsr(given & ~_MM_ROUND_MASK);
  loop(arguments...);
  _mm_setcsr(given);
}

}  // namespace

// Products and differences need all the registers for one half.
const Kernel avx2_kernel{"avx2",
                         to_nearest<Loops<Pack>::dot>,
                         to_nearest<Loops<Pack>::pairwise<true>>,
                         to_nearest<Loops<Pack>::pairwise<false>>,
                         to_nearest<Loops<Pack>::subtract_multiple>,
                         to_nearest<Loops<Half>::product>,
                         to_nearest<Loops<Pack>::combine>,
                         to_nearest<Loops<Pack>::combine_exactly>,
                         to_nearest<Loops<Pack>::butterflies<true>>,
                         to_nearest<Loops<Pack>::butterflies<false>>,
                         to_nearest<Loops<Half>::advance<>>,
                         to_nearest<Loops<Pack>::invert>,
                         true};

}  // namespace oremod::detail
