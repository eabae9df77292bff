#include <oremod/ore/modular/detail/kernel.hpp>

namespace oremod::detail {
namespace {

using Word = std::uint64_t;

class Pack {
 public:
  using Sum = __uint128_t;
  static constexpr std::size_t width = 1;
  static constexpr std::size_t block = 2;

  Pack(const Moduli& moduli, std::size_t lane)
      : prime_(moduli.prime.at[lane]), negated_inverse_(moduli.negated_inverse.at[lane]) {}

  static Word load(const Lanes& x, std::size_t lane) { return x.at[lane]; }
  static void store(Lanes& x, std::size_t lane, Word value) { x.at[lane] = value; }
  static void accumulate(Sum& sum, Word a, Word b) { sum += static_cast<Sum>(a) * b; }

  Word reduce(Sum sum, std::size_t /*terms*/) const {
    const Word x = divide_by_radix(sum);
    return subtract(x - (x >> prime_bits) * prime_, prime_);
  }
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

const Kernel portable_kernel{"portable", Loops<Pack>::dot, Loops<Pack>::subtract,
                             Loops<Pack>::subtract_multiple};

}  // namespace oremod::detail
