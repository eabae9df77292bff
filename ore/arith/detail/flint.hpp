#pragma once

// The bridge to FLINT. Only sources in ore/ include it.

#include <oremod/ore/arith/polynomial.hpp>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>
#include <flint/mpoly.h>

namespace oremod::detail {

/// A sorted set of symbols with its FLINT context. Contexts are shared and never freed.
struct Context {
  std::vector<Symbol> symbols;
  fmpz_mpoly_ctx_struct flint{};

  static const Context* of(std::vector<Symbol> symbols);
  static const Context* empty();
  static const Context* join(const Context* a, const Context* b);

  /// −1 if the symbol is absent.
  long index(Symbol symbol) const;
  /// The length of an exponent vector: FLINT needs at least one variable.
  std::size_t width() const { return symbols.empty() ? 1 : symbols.size(); }
};

struct Flint {
  static fmpz_mpoly_struct* raw(Polynomial& p) {
    return reinterpret_cast<fmpz_mpoly_struct*>(p.storage_.data());
  }
  static const fmpz_mpoly_struct* raw(const Polynomial& p) {
    return reinterpret_cast<const fmpz_mpoly_struct*>(p.storage_.data());
  }
  static const Context* context(const Polynomial& p) { return p.context_; }
  static const fmpz_mpoly_ctx_struct* ring(const Polynomial& p) { return &p.context_->flint; }
  static Polynomial zero(const Context* context) { return Polynomial(context); }
  /// The same polynomial in a context that has every symbol that occurs in it.
  static Polynomial embed(const Polynomial& p, const Context* context);
};

/// Calls f(a, b) with both in one context.
template <class F>
auto in_common_context(const Polynomial& a, const Polynomial& b, F f) {
  const Context* left = Flint::context(a);
  const Context* right = Flint::context(b);
  if (left == right) return f(a, b);
  const Context* both = Context::join(left, right);
  if (both == left) return f(a, Flint::embed(b, both));
  if (both == right) return f(Flint::embed(a, both), b);
  return f(Flint::embed(a, both), Flint::embed(b, both));
}

/// Calls f(coefficient, exponents) on each term in order. f may change the exponents.
template <class F>
void visit_terms(const Polynomial& p, F f) {
  std::vector<ulong> exponents(Flint::context(p)->width());
  const fmpz_mpoly_struct* raw = Flint::raw(p);
  for (slong i = 0; i < raw->length; ++i) {
    fmpz_mpoly_get_term_exp_ui(exponents.data(), raw, i, Flint::ring(p));
    f(raw->coeffs + i, exponents);
  }
}

inline void push_term(Polynomial& p, const fmpz* coefficient, const std::vector<ulong>& exponents) {
  fmpz_mpoly_push_term_fmpz_ui(Flint::raw(p), coefficient, exponents.data(), Flint::ring(p));
}

inline void sort_terms(Polynomial& p) {
  fmpz_mpoly_sort_terms(Flint::raw(p), Flint::ring(p));
}

/// Owns a FLINT object: `init` runs on construction and `Clear` on destruction.
template <class T, void (*Clear)(T*)>
class Owned {
 public:
  template <class Init, class... Arguments>
  explicit Owned(Init init, Arguments... arguments) {
    init(&value_, arguments...);
  }
  ~Owned() { Clear(&value_); }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  operator T*() { return &value_; }
  T* get() { return &value_; }
  T* operator->() { return &value_; }

 private:
  T value_{};
};

inline void clear_integer(fmpz* x) {
  fmpz_clear(x);
}

struct FlintInteger : Owned<fmpz, clear_integer> {
  FlintInteger() : Owned(fmpz_init) {}
  explicit FlintInteger(const Integer& value) : FlintInteger() {
    fmpz_set_mpz(get(), value.get_mpz_t());
  }
};

struct DensePolynomial : Owned<fmpz_poly_struct, fmpz_poly_clear> {
  DensePolynomial() : Owned(fmpz_poly_init) {}
};

inline Integer to_integer(const fmpz* x) {
  Integer result;
  fmpz_get_mpz(result.get_mpz_t(), x);
  return result;
}

}  // namespace oremod::detail
