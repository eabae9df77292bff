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
    : last_((Word{1} << prime_bits) + 1 - (random_source()() >> 29U) / unity_order * unity_order) {}

Words PrimeSupply::next(std::size_t count) {
  Words primes(count);
  for (Word& prime : primes) {
    do last_ -= unity_order;
    while (!is_prime(last_));
    prime = last_;
    if (((Word{1} << prime_bits) - prime) >> deficit_bits != 0)
      throw Unsupported("the numbers of this answer are too long for the modular engine");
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

Word bits_at(const Integer& value, std::size_t first) {
  const auto limb = static_cast<mp_size_t>(first / 64);
  const mpz_srcptr raw = value.get_mpz_t();
  return static_cast<Word>(
      (__uint128_t{mpz_getlimbn(raw, limb + 1)} << 64U | mpz_getlimbn(raw, limb)) >> (first % 64));
}

void Digits::push_back(const Integer& value) {
  const std::size_t length = mpz_sizeinbase(value.get_mpz_t(), 2);
  for (std::size_t bit = 0; bit < length; bit += bits)
    digits_.push_back(bits_at(value, bit) & ((Word{1} << bits) - 1));
  starts_.push_back(digits_.size());
  is_negative_.push_back(value < 0);
}

LaneVector LaneField::from_integers(const Digits& values) const {
  // In Montgomery's form, the first power makes up for digits that are not converted.
  LaneVector powers{kernel_->in_doubles ? one_ : radix_squared_};
  LaneVector negated{subtract(Lanes{}, powers[0])};
  const Lanes base = from_word(Word{1} << Digits::bits);
  LaneVector result(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::span<const std::uint64_t> digits = values[i];
    while (powers.size() < digits.size()) {
      powers.push_back(multiply(powers.back(), base));
      negated.push_back(subtract(Lanes{}, powers.back()));
    }
    for (std::size_t first = 0; first < digits.size(); first += most_terms) {
      Lanes part{};
      kernel_->combine(first == 0 ? &result[i] : &part, &digits[first],
                       &(values.is_negative(i) ? negated : powers)[first],
                       std::min(most_terms, digits.size() - first), moduli_);
      if (first > 0) result[i] = add(result[i], part);
    }
  }
  return result;
}

// Doubling, so that no step waits for the one before.
LaneVector LaneField::progression(const Lanes& first, const Step& step, std::size_t count) const {
  LaneVector result(count, first);
  Lanes by = step.by;
  for (std::size_t known = 1; known < count; known *= 2) {
    const std::size_t more = std::min(known, count - known);
    std::fill_n(&result[known], more, by);
    if (step.is_ratio) {
      multiply(&result[known], &result[known], result.data(), more);
      by = multiply(by, by);
    } else {
      add(&result[known], &result[known], result.data(), more);
      by = add(by, by);
    }
  }
  return result;
}

Lanes LaneField::root_of_unity(std::size_t order) const {
  Lanes root{};
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const PrimeField scalars(prime(lane));
    const auto half = static_cast<long>(scalars.prime() / 2);
    Word nonsquare = 3;
    while (scalars.power(nonsquare, half) == 1) nonsquare += 2;
    root.at[lane] = scalars.power(nonsquare, 2 * half / static_cast<long>(order));
  }
  return from_residues(root);
}

Lanes LaneField::random() const {
  return from_word(random_source()());
}

Lanes LaneField::add(const Lanes& a, const Lanes& b) const {
  Lanes result{};
  add(&result, &a, &b, 1);
  return result;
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

void LaneField::dot(Lanes* out, const Operand& a, const Operand& b, std::size_t terms,
                    std::size_t count) const {
  kernel_->dot(out, a, b, std::min(terms, most_terms), count, moduli_);
  if (terms <= most_terms) return;
  const auto later = [](const Operand& x) {
    return Operand{x.data + most_terms * x.term_stride, x.term_stride, x.point_stride};
  };
  LaneVector rest(count);
  dot(rest.data(), later(a), later(b), terms - most_terms, count);
  add(out, out, rest.data(), count);
}

void LaneField::product(Target out, Operand a, Operand b, std::size_t terms) const {
  if (terms <= most_terms) return kernel_->product(out, a, b, terms, moduli_);
  for (std::size_t i = 0; i < out.rows; ++i) {
    for (std::size_t j = 0; j < out.columns; ++j) {
      dot(out.data + i * out.row_stride + j * out.column_stride,
          {a.data + i * a.point_stride, a.term_stride},
          {b.data + j * b.point_stride, b.term_stride}, terms, 1);
    }
  }
}

Lanes LaneField::inverse(Lanes a) const {
  if (std::ranges::find(a.at, 0) != std::end(a.at)) throw Unlucky{};
  kernel_->invert(&a, moduli_);
  return a;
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
