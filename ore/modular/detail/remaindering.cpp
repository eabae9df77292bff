#include <oremod/ore/modular/detail/remaindering.hpp>

#include <bit>
#include <cmath>

#include <oremod/ore/arith/detail/parallel.hpp>

namespace oremod::detail {
namespace {

constexpr std::size_t most_summed_primes = 256;
constexpr Word digit_mask = (Word{1} << prime_bits) - 1;

}  // namespace

Remaindering::Remaindering(const Words& primes, const Words& scales, const Kernel& kernel)
    : kernel_(kernel), primes_(primes), root_{0, primes.size()} {
  build(root_);
  Integer cofactor;
  for (std::size_t i = 0; i < primes.size(); ++i) {
    const PrimeField field(primes[i]);
    mpz_divexact_ui(cofactor.get_mpz_t(), root_.product.get_mpz_t(), primes[i]);
    weights_.push_back(field.divide(scales.at(i), field.reduce(cofactor)));
    weight_quotients_.push_back(static_cast<Word>((__uint128_t{weights_[i]} << 64U) / primes[i]));
    reciprocals_.push_back(1 / static_cast<double>(primes[i]));
  }
}

void Remaindering::build(Range& range) const {
  if (range.count > most_summed_primes) {
    const std::size_t half = range.count / 2;
    range.halves = {{range.first, half}, {range.first + half, range.count - half}};
    for (Range& each : range.halves) build(each);
    range.product = range.halves[0].product * range.halves[1].product;
    return;
  }
  for (std::size_t i = 0; i < range.count; ++i) range.product *= primes_[range.first + i];
  // The sum has a digit more than a cofactor, and one for its carries.
  const std::size_t chunks = range.count / lane_count + 1;
  range.cofactors.resize(chunks * range.count);
  Integer cofactor;
  for (std::size_t i = 0; i < range.count; ++i) {
    mpz_divexact_ui(cofactor.get_mpz_t(), range.product.get_mpz_t(), primes_[range.first + i]);
    for (std::size_t d = 0; d < range.count; ++d) {
      const Word digit = bits_at(cofactor, d * prime_bits) & digit_mask;
      range.cofactors[d / lane_count * range.count + i].at[d % lane_count] =
          kernel_.in_doubles ? std::bit_cast<Word>(static_cast<double>(digit)) : digit;
    }
  }
}

void Remaindering::add_up(Integer& total, const Range& range, const std::uint64_t* y) const {
  if (!range.halves.empty()) {
    Integer second;
    add_up(total, range.halves[0], y);
    add_up(second, range.halves[1], y);
    total *= range.halves[1].product;
    return mpz_addmul(total.get_mpz_t(), second.get_mpz_t(), range.halves[0].product.get_mpz_t());
  }
  const std::size_t chunks = range.cofactors.size() / range.count;
  const auto limbs = static_cast<mp_size_t>(chunks * lane_count * prime_bits / 64 + 1);
  mp_limb_t* out = mpz_limbs_write(total.get_mpz_t(), limbs);
  __uint128_t pending = 0;
  unsigned pending_bits = 0;
  std::int64_t carry = 0;
  for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
    Lanes high{};
    Lanes low{};
    kernel_.combine_exactly(&high, &low, y + range.first, &range.cofactors[chunk * range.count],
                            range.count);
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      carry += static_cast<std::int64_t>(low.at[lane]);
      pending |= __uint128_t{static_cast<Word>(carry) & digit_mask} << pending_bits;
      carry = (carry >> prime_bits) + static_cast<std::int64_t>(high.at[lane]);
      if ((pending_bits += prime_bits) < 64) continue;
      *out++ = static_cast<Word>(pending);
      pending >>= 64U;
      pending_bits -= 64;
    }
  }
  *out = static_cast<Word>(pending);
  mpz_limbs_finish(total.get_mpz_t(), limbs);
}

std::vector<Integer> Remaindering::operator()(const std::vector<const Word*>& columns,
                                              std::size_t count) const {
  const std::size_t width = primes_.size();
  const Integer half = root_.product / 2;
  const std::size_t chunk = lane_count * (1 + 2'000 / width);
  std::vector<Integer> values(count);
  parallel_for((count + chunk - 1) / chunk, [&](std::size_t part) {
    const std::size_t first = part * chunk;
    const std::size_t size = std::min(chunk, count - first);
    std::vector<std::uint64_t> ys(size * width);
    std::vector<double> quotients(size);
    for (std::size_t j = 0; j < width; ++j) {
      for (std::size_t i = 0; i < size; ++i) {
        const Word residue = columns[j][first + i];
        const auto quotient = static_cast<Word>(__uint128_t{residue} * weight_quotients_[j] >> 64U);
        const Word y = residue * weights_[j] - quotient * primes_[j];
        ys[i * width + j] = std::min(y, y - primes_[j]);
        quotients[i] += static_cast<double>(static_cast<long>(ys[i * width + j])) * reciprocals_[j];
      }
    }
    for (std::size_t i = 0; i < size; ++i) {
      if (quotients[i] == 0) continue;
      Integer& value = values[first + i];
      add_up(value, root_, &ys[i * width]);
      mpz_submul_ui(value.get_mpz_t(), root_.product.get_mpz_t(), std::lround(quotients[i]));
      if (mpz_cmpabs(value.get_mpz_t(), half.get_mpz_t()) > 0) value -= sgn(value) * root_.product;
    }
  });
  return values;
}

}  // namespace oremod::detail
