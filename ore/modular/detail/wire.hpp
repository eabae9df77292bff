#pragma once

// Values, recipes and their images as bytes, for checkpoints and for other processes of the same
// build.

#include <string>
#include <string_view>

#include <oremod/ore/modular/detail/survey.hpp>

namespace oremod::detail {

struct Encoder {
  std::string bytes;

  template <class T>
  void list(const T& items) {
    word(items.size());
    bytes.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0]));
  }
  void word(Word value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); }
  void integer(mpz_srcptr value);
  void symbols(const std::vector<Symbol>& all);
  /// Some neighbouring terms, as a polynomial.
  void terms(const Polynomial& p, const std::vector<Symbol>& all, std::size_t first,
             std::size_t count);
  void polynomial(const Polynomial& p, const std::vector<Symbol>& all) {
    terms(p, all, 0, p.term_count());
  }
  void cleared(const ClearedVector& v, const std::vector<Symbol>& all);
};

/// Takes values from the front of the bytes. Throws InputError if those run out.
struct Decoder {
  std::string_view& bytes;

  template <class T>
  T list() {
    T items(std::min<Word>(word(), bytes.size() + 1), {});
    take(items.data(), items.size() * sizeof(items[0]));
    return items;
  }
  void take(void* to, std::size_t count);
  Word word();
  Integer integer();
  std::vector<Symbol> symbols();
  Polynomial polynomial(const std::vector<Symbol>& all);
  ClearedVector cleared(const std::vector<Symbol>& all);
};

/// A vector modulo up to eight primes, or modulo none if those were unlucky.
struct Batch {
  using Images = std::function<std::vector<Words>(const Words& primes)>;

  Words primes;
  std::vector<Words> residues = {};

  void fill(const Images& images) {
    residues = unless_unlucky([&] { return images(primes); });
  }
};

/// All that another process needs to compute images.
struct Recipe {
  /// Of a black box; empty for a System.
  std::string name;
  std::string bytes;
  /// A box's kronecker_strides().
  Words strides = {};
};

std::string encode(const Recipe& recipe);
/// Takes it from the front of the bytes.
Recipe decode_recipe(std::string_view& bytes);

std::string encode(const System& system, const Shape& shape);
std::pair<System, Shape> decode_system(std::string_view bytes);

Word checksum(std::string_view bytes);
/// With its checksum at the end.
std::string sealed(std::string bytes);
/// Without it, or nothing if the bytes are damaged.
std::optional<std::string_view> unsealed(std::string_view bytes);

/// With the checksum of the recipe that it belongs to, and its own.
std::string encode(const Batch& batch, Word key);
/// Nothing if the bytes are damaged, or belong to another recipe.
std::optional<Batch> decode_batch(std::string_view bytes, Word key);

}  // namespace oremod::detail
