#include <oremod/ore/modular/detail/kernel.hpp>

namespace oremod::detail {
namespace {

using Word = std::uint64_t;

class Pack {
 public:
  using Integers = Word;
  using Sum = __uint128_t;
  static constexpr std::size_t width = 1;
  static constexpr std::size_t block = 2;

  Pack(const Moduli& moduli, std::size_t lane)
      : prime_(moduli.prime.at[lane]), negated_inverse_(moduli.negated_inverse.at[lane]) {}

  static Word load(const Lanes& x, std::size_t lane) { return x.at[lane]; }
  static void store(Lanes& x, std::size_t lane, Word value) { x.at[lane] = value; }
  static void store_sum(Lanes& high, Lanes& low, std::size_t lane, Sum sum, std::size_t /*terms*/) {
    high.at[lane] = static_cast<Word>(sum >> prime_bits);
    low.at[lane] = static_cast<Word>(sum) & ((Word{1} << prime_bits) - 1);
  }
  static Word spread(Word digit) { return digit; }
  static void accumulate(Sum& sum, Word a, Word b) { sum += static_cast<Sum>(a) * b; }

  Word reduce(Sum sum, std::size_t /*terms*/) const {
    return from_folded(fold(divide_by_radix(sum)));
  }
  Word fold(Word x) const { return x - (x >> prime_bits) * prime_; }
  Word from_folded(Word x) const { return subtract(x, prime_); }
  Word by_exponent(unsigned bit, Word set, Word clear) const {
    return ((prime_ - 2) >> bit & 1U) != 0 ? set : clear;
  }
  Word add(Word a, Word b) const { return subtract(a + b, prime_); }
  Word subtract(Word a, Word b) const { return a - b + (a < b ? prime_ : 0); }
  static Word prepare(Word c) { return c; }
  Word multiply(Word c, Word b) const {
    return subtract(divide_by_radix(static_cast<Sum>(c) * b), prime_);
  }

 private:
  Word divide_by_radix(Sum sum) const {
    const Word m = (static_cast<Word>(sum) * negated_inverse_) & ((Word{1} << radix_bits) - 1);
    return static_cast<Word>((sum + static_cast<Sum>(m) * prime_) >> radix_bits);
  }

  Word prime_;
  Word negated_inverse_;
};

}  // namespace

const Kernel portable_kernel = Loops<Pack>::kernel("portable");

}  // namespace oremod::detail
