#include <oremod/ore/modular/detail/lift.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/modular/detail/ranks.hpp>
#include <oremod/ore/modular/detail/remaindering.hpp>
#include <oremod/ore/modular/detail/wire.hpp>

namespace oremod::detail {
namespace {

/// A residue passes for a small number or fraction by chance once in 2 to this power.
constexpr long margin = 40;
constexpr std::size_t probe_count = 7;

/// The denominator of the fraction that has this residue and is far smaller than the modulus.
std::optional<Integer> small_denominator(const Integer& residue, const Integer& modulus) {
  Integer reduced;
  mpz_mod(reduced.get_mpz_t(), residue.get_mpz_t(), modulus.get_mpz_t());
  const long room = bit_length(modulus) - margin - 2;
  for (const long bits : {0L, room / 64, room / 16, room / 4, room / 2}) {
    if (room < 2) break;
    if (const auto found =
            small_fraction(reduced, modulus, Integer(1) << (room - bits), Integer(1) << bits))
      return found->get_den();
  }
  return std::nullopt;
}

void to_least_magnitude(Integer& x, const Integer& modulus) {
  x %= modulus;
  if (2 * abs(x) > modulus) x -= sgn(x) * modulus;
}

/// As Remaindering, in slices of the columns.
std::vector<Integer> remainders_on(Ranks* ranks, const Words& primes, const Words& scales,
                                   const std::vector<const Word*>& columns, std::size_t count) {
  constexpr std::size_t slice_words = 1 << 18;
  const std::size_t step = slice_words / primes.size() + 1;
  if (ranks == nullptr || ranks->count() == 0 || count <= step)
    return Remaindering(primes, scales)(columns, count);
  const auto size_of = [&](std::size_t slice) { return std::min(step, count - slice * step); };
  const auto request = [&](std::size_t slice) {
    Encoder out{{static_cast<char>(Service::lift)}};
    out.bytes.reserve((step + 4) * (primes.size() + 1) * sizeof(Word));
    out.list(primes);
    out.list(scales);
    for (const Word* column : columns) out.list(std::span(column + slice * step, size_of(slice)));
    return std::move(out.bytes);
  };
  std::vector<Integer> values;
  values.reserve(count);
  const auto compute = [&](std::size_t slice) { return serve_lift(request(slice).substr(1)); };
  const auto accept = [&](std::size_t slice, std::string_view reply) {
    for (std::size_t i = 0; i < size_of(slice); ++i) values.push_back(Decoder{reply}.integer());
  };
  run_shared(ranks, {(count + step - 1) / step, request, compute, accept});
  return values;
}

}  // namespace

std::string serve_lift(std::string_view request) {
  Decoder in{request};
  const auto primes = in.list<Words>();
  const auto scales = in.list<Words>();
  std::vector<Words> residues(primes.size());
  std::vector<const Word*> columns;
  for (Words& column : residues) {
    column = in.list<Words>();
    if (column.size() != residues.front().size()) throw InputError("the data is cut off");
    columns.push_back(column.data());
  }
  const std::size_t count = residues.at(0).size();
  Encoder out;
  for (const Integer& value : Remaindering(primes, scales)(columns, count))
    out.integer(value.get_mpz_t());
  return std::move(out.bytes);
}

ProjectiveLift::Image ProjectiveLift::prepare(Word prime, Words residues) {
  const PrimeField field(prime);
  const std::size_t size = residues.size();
  const auto last = std::find_if(residues.rbegin(), residues.rend(), std::identity());
  if (last == residues.rend()) throw Unlucky{};
  const Word scale = field.inverse(*last);
  const std::size_t pivot = residues.rend() - last - 1;
  Image image{prime, std::move(residues), scale, {}, pivot};
  __uint128_t total = 0;
  std::size_t next = size;
  for (std::size_t probe = probe_count; probe-- > 0;) {
    for (; next > size - std::min(size, (size >> (2 * probe)) + 1); --next) {
      const Word weight = (next * 0x9E3779B97F4A7C15ULL >> 58U) + 1;  // the same for every prime
      total += static_cast<__uint128_t>(weight) * image.residues[next - 1];
    }
    image.probes.push_back(field.multiply(static_cast<Word>(total % prime), scale));
  }
  return image;
}

void ProjectiveLift::add(Image image) {
  if (modulus_ % image.prime == 0) return;
  if (!images_.empty() && image.residues.size() != images_.front().residues.size()) throw Unlucky{};
  if (!images_.empty() && image.pivot < images_.front().pivot) return;
  if (!images_.empty() && image.pivot > images_.front().pivot) *this = {};
  enforce(answer_limit, Integer(images_.size()) * image.residues.size() * sizeof(Word) / 1'000'000);
  const PrimeField field(image.prime);
  const Word inverse = field.inverse(field.reduce(modulus_));
  probes_.resize(probe_count);
  for (std::size_t i = settled_; i < probe_count; ++i) {
    probes_[i] +=
        modulus_ *
        field.multiply(field.subtract(image.probes[i], field.reduce(probes_[i])), inverse);
  }
  modulus_ *= image.prime;
  images_.push_back(std::move(image));
}

std::optional<std::vector<Integer>> ProjectiveLift::result(Ranks* ranks) {
  if (images_.empty()) return std::nullopt;
  for (; settled_ < probe_count; ++settled_) {
    const std::optional<Integer> missing =
        small_denominator(probes_[settled_] * denominator_, modulus_);
    if (!missing) return std::nullopt;
    denominator_ *= *missing;
  }
  return lift_all(ranks);
}

std::optional<std::vector<Integer>> ProjectiveLift::lift_all(Ranks* ranks) {
  Words primes;
  Words scales;
  std::vector<const Word*> columns;
  for (const Image& image : images_) {
    const PrimeField field(image.prime);
    primes.push_back(image.prime);
    scales.push_back(field.multiply(field.reduce(denominator_), image.scale));
    columns.push_back(image.residues.data());
  }
  std::vector<Integer> values =
      remainders_on(ranks, primes, scales, columns, images_.front().residues.size());
  // A small prime of the denominator can hide from every probe.
  for (const Integer& value : values) {
    if (bit_length(value) < bit_length(modulus_) - margin / 2) continue;
    const std::optional<Integer> missing = small_denominator(value, modulus_);
    if (!missing) return std::nullopt;
    denominator_ *= *missing;
    for (Integer& other : values) to_least_magnitude(other *= *missing, modulus_);
  }
  return values;
}

}  // namespace oremod::detail
