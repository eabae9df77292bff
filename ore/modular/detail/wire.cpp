#include <oremod/ore/modular/detail/wire.hpp>

#include <cstring>

#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/error.hpp>

namespace oremod::detail {
namespace {

struct Encoder {
  std::string bytes;

  template <class T>
  void list(const T& items) {
    word(items.size());
    bytes.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0]));
  }
  void word(Word value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); }

  void polynomial(const Polynomial& p, const std::vector<Symbol>& symbols) {
    word(p.term_count());
    for (const auto& [coefficient, exponents] : terms_of(p, symbols)) {
      list(coefficient.get_str(16));
      list(exponents);
    }
  }

  void cleared(const ClearedVector& v, const std::vector<Symbol>& symbols) {
    word(v.numerators.size());
    for (const Polynomial& p : v.numerators) polynomial(p, symbols);
    polynomial(v.denominator, symbols);
  }
};

struct Decoder {
  std::string_view& bytes;

  void take(void* to, std::size_t count) {
    if (count > bytes.size()) throw InputError("the data is cut off");
    if (count > 0) std::memcpy(to, bytes.data(), count);
    bytes.remove_prefix(count);
  }

  Word word() {
    Word value = 0;
    take(&value, sizeof value);
    return value;
  }

  template <class T>
  T list() {
    T items(std::min<Word>(word(), bytes.size() + 1), {});
    take(items.data(), items.size() * sizeof(items[0]));
    return items;
  }

  Polynomial polynomial(const std::vector<Symbol>& symbols) {
    std::vector<Monomial> terms(word());
    for (Monomial& term : terms)
      term = {Integer(list<std::string>(), 16), list<std::vector<long>>()};
    return from_terms(std::move(terms), symbols);
  }

  ClearedVector cleared(const std::vector<Symbol>& symbols) {
    ClearedVector v{std::vector<Polynomial>(word())};
    for (Polynomial& p : v.numerators) p = polynomial(symbols);
    v.denominator = polynomial(symbols);
    return v;
  }
};

}  // namespace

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
  out.word(system.symbols.size());
  for (const Symbol symbol : system.symbols) out.list(symbol.name());
  out.list(Words{system.q.value_or(0), system.dimension, system.stride, system.given.size(),
                 system.extraneous.size()});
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
  for (Word i = in.word(); i > 0; --i) system.symbols.emplace_back(in.list<std::string>());
  const auto sizes = in.list<Words>();
  if (sizes.at(0) != 0) system.q = sizes[0];
  system.dimension = sizes.at(1);
  system.stride = sizes.at(2);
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

// Each step is a bijection of the state, so a change in one word always shows.
Word checksum(std::string_view bytes) {
  Word state = bytes.size();
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(Word)) {
    Word next = 0;
    std::memcpy(&next, bytes.data() + at, std::min(sizeof next, bytes.size() - at));
    state = (std::rotl(state, 29) ^ next) * 0x9E3779B97F4A7C15ULL;
  }
  return state;
}

std::string encode(const Batch& batch, Word key) {
  Encoder out;
  out.word(key);
  out.list(batch.primes);
  for (const Words& residues : batch.residues) out.list(residues);
  out.word(checksum(out.bytes));
  return std::move(out.bytes);
}

std::optional<Batch> decode_batch(std::string_view bytes, Word key) {
  if (bytes.size() < 3 * sizeof(Word)) return std::nullopt;
  std::string_view last = bytes.substr(bytes.size() - sizeof(Word));
  bytes.remove_suffix(sizeof(Word));
  Decoder in{bytes};
  if (Decoder{last}.word() != checksum(bytes) || in.word() != key) return std::nullopt;
  try {
    Batch batch{in.list<Words>()};
    while (!bytes.empty()) batch.residues.push_back(in.list<Words>());
    return batch;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace oremod::detail
