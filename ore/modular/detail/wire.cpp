#include <oremod/ore/modular/detail/wire.hpp>

#include <array>
#include <cstring>
#include <numeric>
#include <span>

#include <oremod/ore/arith/detail/flint.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/error.hpp>

namespace oremod::detail {

void Encoder::integer(mpz_srcptr value) {
  word(mpz_sgn(value) < 0 ? 1 : 0);
  list(std::span(mpz_limbs_read(value), mpz_size(value)));
}

void Encoder::symbols(const std::vector<Symbol>& all) {
  word(all.size());
  for (const Symbol symbol : all) list(symbol.name());
}

void Encoder::terms(const Polynomial& p, const std::vector<Symbol>& all, std::size_t first,
                    std::size_t count) {
  word(count);
  const Context* context = Flint::context(p);
  std::vector<ulong> exponents(context->width());
  for (std::size_t i = first; i < first + count; ++i) {
    const fmpz c = Flint::raw(p)->coeffs[i];
    COEFF_IS_MPZ(c) ? integer(COEFF_TO_PTR(c)) : integer(to_integer(&c).get_mpz_t());
    fmpz_mpoly_get_term_exp_ui(exponents.data(), Flint::raw(p), static_cast<slong>(i),
                               Flint::ring(p));
    for (const Symbol x : all) word(context->index(x) < 0 ? 0 : exponents[context->index(x)]);
  }
}

void Encoder::cleared(const ClearedVector& v, const std::vector<Symbol>& all) {
  word(v.numerators.size());
  for (const Polynomial& p : v.numerators) polynomial(p, all);
  polynomial(v.denominator, all);
}

void Decoder::take(void* to, std::size_t count) {
  if (count > bytes.size()) throw InputError("the data is cut off");
  if (count > 0) std::memcpy(to, bytes.data(), count);
  bytes.remove_prefix(count);
}

Word Decoder::word() {
  Word value = 0;
  take(&value, sizeof value);
  return value;
}

Integer Decoder::integer() {
  const bool is_negative = word() != 0;
  const auto size = static_cast<mp_size_t>(std::min<Word>(word(), bytes.size() + 1));
  Integer value;
  if (size == 0) return value;
  take(mpz_limbs_write(value.get_mpz_t(), size), size * sizeof(Word));
  mpz_limbs_finish(value.get_mpz_t(), is_negative ? -size : size);
  return value;
}

std::vector<Symbol> Decoder::symbols() {
  std::vector<Symbol> all;
  for (Word i = word(); i > 0; --i) all.emplace_back(list<std::string>());
  return all;
}

Polynomial Decoder::polynomial(const std::vector<Symbol>& all) {
  std::vector<Monomial> terms;
  for (Word i = word(); i > 0; --i) {
    terms.push_back({integer(), std::vector<long>(all.size())});
    take(terms.back().exponents.data(), all.size() * sizeof(long));
  }
  return from_terms(std::move(terms), all);
}

ClearedVector Decoder::cleared(const std::vector<Symbol>& all) {
  ClearedVector v{std::vector<Polynomial>(word())};
  for (Polynomial& p : v.numerators) p = polynomial(all);
  v.denominator = polynomial(all);
  return v;
}

std::string encode(const Recipe& recipe) {
  Encoder out;
  out.list(recipe.name);
  out.list(recipe.bytes);
  out.list(recipe.strides);
  return std::move(out.bytes);
}

Recipe decode_recipe(std::string_view& bytes) {
  Decoder in{bytes};
  return {in.list<std::string>(), in.list<std::string>(), in.list<Words>()};
}

std::string encode(const System& system, const Shape& shape) {
  Encoder out;
  out.symbols(system.symbols);
  out.list(Words{system.q.value_or(0), system.dimension, system.stride, system.given.size(),
                 system.extraneous.size(), Word{system.skips_steps}});
  out.list(system.pivots);
  for (const ClearedVector& v : system.given) out.cleared(v, system.symbols);
  out.cleared(system.connection, system.symbols);
  for (const auto& [factor, exponent] : system.extraneous) {
    out.polynomial(factor, system.symbols);
    out.word(exponent);
  }
  out.word(shape.degrees.size());
  for (const auto& [set, degree] : shape.degrees) {
    out.word(set);
    out.word(degree);
  }
  return std::move(out.bytes);
}

std::pair<System, Shape> decode_system(std::string_view bytes) {
  Decoder in{bytes};
  System system;
  system.symbols = in.symbols();
  const auto sizes = in.list<Words>();
  if (sizes.at(0) != 0) system.q = sizes[0];
  system.dimension = sizes.at(1);
  system.stride = sizes.at(2);
  system.skips_steps = sizes.at(5) != 0;
  system.pivots = in.list<std::vector<std::size_t>>();
  while (system.given.size() < sizes.at(3)) system.given.push_back(in.cleared(system.symbols));
  system.connection = in.cleared(system.symbols);
  for (Word i = sizes.at(4); i > 0; --i) {
    long& exponent = system.extraneous[in.polynomial(system.symbols)];
    exponent = static_cast<long>(in.word());
  }
  Shape shape;
  for (Word i = in.word(); i > 0; --i) {
    long& degree = shape.degrees[in.word()];
    degree = static_cast<long>(in.word());
  }
  return {std::move(system), std::move(shape)};
}

// Each step is a bijection of a state, so a change in one word always shows. Several states keep
// the multiplier busy.
Word checksum(std::string_view bytes) {
  const auto mixed = [](Word state, Word next) {
    return (std::rotl(state, 29) ^ next) * 0x9E3779B97F4A7C15ULL;
  };
  std::array<Word, 4> states{bytes.size()};
  const auto absorb = [&](const char* from, std::size_t size) {
    std::array<Word, 4> next{};
    std::memcpy(next.data(), from, size);
    for (std::size_t i = 0; i < states.size(); ++i) states[i] = mixed(states[i], next[i]);
  };
  for (; bytes.size() >= sizeof states; bytes.remove_prefix(sizeof states))
    absorb(bytes.data(), sizeof states);
  if (!bytes.empty()) absorb(bytes.data(), bytes.size());
  return std::accumulate(states.begin(), states.end(), Word{0}, mixed);
}

std::string sealed(std::string bytes) {
  Encoder out{std::move(bytes)};
  out.word(checksum(out.bytes));
  return std::move(out.bytes);
}

std::optional<std::string_view> unsealed(std::string_view bytes) {
  if (bytes.size() < sizeof(Word)) return std::nullopt;
  std::string_view last = bytes.substr(bytes.size() - sizeof(Word));
  bytes.remove_suffix(sizeof(Word));
  return Decoder{last}.word() == checksum(bytes) ? std::optional(bytes) : std::nullopt;
}

std::string encode(const Batch& batch, Word key) {
  Encoder out;
  out.word(key);
  out.list(batch.primes);
  for (const Words& residues : batch.residues) out.list(residues);
  return sealed(std::move(out.bytes));
}

std::optional<Batch> decode_batch(std::string_view bytes, Word key) {
  bytes = unsealed(bytes).value_or("");
  Decoder in{bytes};
  try {
    if (in.word() != key) return std::nullopt;
    Batch batch{in.list<Words>()};
    while (!bytes.empty()) batch.residues.push_back(in.list<Words>());
    return batch;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace oremod::detail
