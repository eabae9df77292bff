#include <oremod/ore/modular/detail/modular.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/flint.hpp>
#include <oremod/ore/arith/error.hpp>

#include <flint/fmpq.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

namespace oremod::detail {
namespace {

struct Dense : Owned<nmod_poly_struct, nmod_poly_clear> {
  explicit Dense(Word prime, const Words& f = {}) : Owned(nmod_poly_init2, prime, std::ssize(f)) {
    std::ranges::copy(f, get()->coeffs);
    get()->length = std::ssize(f);
    _nmod_poly_normalise(get());
  }
  Words words() { return {get()->coeffs, get()->coeffs + get()->length}; }
};

struct Factors : Owned<nmod_poly_factor_struct, nmod_poly_factor_clear> {
  Factors() : Owned(nmod_poly_factor_init) {}
};

nmod_t modulus_of(Word prime, Word reciprocal) {
  return {prime, reciprocal, static_cast<flint_bitcnt_t>(std::countl_zero(prime))};
}

}  // namespace

PrimeField::PrimeField(Word prime) : prime_(prime), reciprocal_(n_preinvert_limb(prime)) {}

Word PrimeField::inverse(Word a) const {
  if (a == 0) throw Unlucky{};
  return n_invmod(a, prime_);
}

Word PrimeField::power(Word a, long exponent) const {
  return n_powmod2_ui_preinv(exponent < 0 ? inverse(a) : a, std::abs(exponent), prime_,
                             reciprocal_);
}

void PrimeField::add_multiple(Words& v, Word scalar, const Words& w, std::size_t from) const {
  if (scalar == 0 || from >= w.size()) return;
  _nmod_vec_scalar_addmul_nmod(&v[from], &w[from], static_cast<slong>(w.size() - from), scalar,
                               modulus_of(prime_, reciprocal_));
}

// Primes have 62 bits at most, so a residue and 15 products fit in two words.
Word PrimeField::dot(const Word* a, const Word* b, std::size_t count) const {
  constexpr std::size_t most_products = 15;
  __uint128_t total = 0;
  for (std::size_t first = 0; first < count; first += most_products) {
    for (std::size_t i = first; i < std::min(count, first + most_products); ++i)
      total += static_cast<__uint128_t>(a[i]) * b[i];
    total %= prime_;
  }
  return static_cast<Word>(total);
}

void PrimeField::trim(Words& f) {
  while (!f.empty() && f.back() == 0) f.pop_back();
}

Word PrimeField::evaluate(const Words& f, Word x) const {
  return _nmod_poly_evaluate_nmod(f.data(), std::ssize(f), x, modulus_of(prime_, reciprocal_));
}

Words PrimeField::add(Words f, const Words& g) const {
  f.resize(std::max(f.size(), g.size()));
  for (std::size_t i = 0; i < g.size(); ++i) f[i] = add(f[i], g[i]);
  trim(f);
  return f;
}

Words PrimeField::scale(Words f, Word c) const {
  for (Word& coefficient : f) coefficient = multiply(coefficient, c);
  trim(f);
  return f;
}

Words PrimeField::multiply(const Words& f, const Words& g) const {
  if (f.empty() || g.empty()) return {};
  if (f.size() < g.size()) return multiply(g, f);
  Words result(f.size() + g.size() - 1);
  _nmod_poly_mul(result.data(), f.data(), std::ssize(f), g.data(), std::ssize(g),
                 modulus_of(prime_, reciprocal_));
  return result;
}

std::pair<Words, Words> PrimeField::divide(const Words& f, const Words& g) const {
  if (g.empty()) throw Unlucky{};
  Dense quotient(prime_);
  Dense remainder(prime_);
  nmod_poly_divrem(quotient, remainder, Dense(prime_, f), Dense(prime_, g));
  return {quotient.words(), remainder.words()};
}

Words PrimeField::gcd(const Words& f, const Words& g) const {
  Dense result(prime_);
  nmod_poly_gcd(result, Dense(prime_, f), Dense(prime_, g));
  return result.words();
}

Words PrimeField::translate(const Words& f, Word offset) const {
  Dense result(prime_, f);
  nmod_poly_taylor_shift(result, result, offset);
  return result.words();
}

Words PrimeField::interpolate(const Words& xs, const Words& ys) const {
  Dense result(prime_);
  nmod_poly_interpolate_nmod_vec(result, xs.data(), ys.data(), std::ssize(xs));
  return result.words();
}

Words PrimeField::roots(const Words& f) const {
  if (f.size() < 2) return {};
  Dense squarefree(prime_, f);
  Dense derivative(prime_);
  nmod_poly_derivative(derivative, squarefree);
  if (f.size() < prime_) {
    nmod_poly_gcd(derivative, squarefree, derivative);
    nmod_poly_div(squarefree, squarefree, derivative);
  }
  Factors factors;
  nmod_poly_roots(factors, squarefree, 0);
  Words result;
  for (slong i = 0; i < factors->num; ++i) result.push_back(negate(factors->p[i].coeffs[0]));
  return result;
}

std::vector<long> PrimeField::factor_degrees(const Words& f) const {
  Factors factors;
  nmod_poly_factor(factors, Dense(prime_, f));
  std::vector<long> degrees;
  for (slong i = 0; i < factors->num; ++i)
    degrees.insert(degrees.end(), factors->exp[i], factors->p[i].length - 1);
  return degrees;
}

Words PrimeField::characteristic_polynomial(const std::vector<Words>& rows) const {
  if (rows.empty()) return {1};
  const slong size = std::ssize(rows);
  Owned<nmod_mat_struct, nmod_mat_clear> matrix(nmod_mat_init, size, size, prime_);
  for (slong i = 0; i < size; ++i) std::ranges::copy(rows[i], nmod_mat_entry_ptr(matrix, i, 0));
  Dense result(prime_);
  nmod_mat_charpoly(result, matrix);
  return result.words();
}

// Each kept row carries, after its entries, its expression in the vectors inserted.
std::optional<Words> ModularEchelon::insert(Words v) {
  const auto size = std::ssize(v);
  v.resize(size + rows_.size());
  v.push_back(1);
  for (std::size_t i = 0; i < rows_.size(); ++i)
    field_.add_multiple(v, field_.negate(v[pivots_[i]]), rows_[i], pivots_[i]);
  const auto pivot =
      std::find_if(v.begin(), v.begin() + size, [](Word entry) { return entry != 0; });
  if (pivot == v.begin() + size) return Words(pivot, v.end());
  pivots_.push_back(pivot - v.begin());
  const Word scale = field_.inverse(*pivot);
  rows_.push_back(field_.scale(std::move(v), scale));
  return std::nullopt;
}

std::vector<Words> reduced_echelon(std::vector<Words> vectors, const PrimeField& field) {
  for (auto v = vectors.begin(); v != vectors.end(); ++v) {
    for (auto other = vectors.begin(); other != v; ++other)
      field.add_multiple(*v, field.negate((*v)[other->size() - 1]), *other);
    PrimeField::trim(*v);
    *v = field.scale(*v, field.inverse(v->back()));
    for (auto other = vectors.begin(); other != v; ++other) {
      if (other->size() > v->size())
        field.add_multiple(*other, field.negate((*other)[v->size() - 1]), *v);
    }
  }
  std::ranges::sort(vectors, {}, &Words::size);
  return vectors;
}

std::optional<Rational> small_fraction(const Integer& residue, const Integer& modulus,
                                       const Integer& most_above, const Integer& most_below) {
  FlintInteger top;
  FlintInteger bottom;
  if (_fmpq_reconstruct_fmpz_2(top, bottom, FlintInteger(residue), FlintInteger(modulus),
                               FlintInteger(most_above), FlintInteger(most_below)) == 0)
    return std::nullopt;
  return Rational(to_integer(top), to_integer(bottom));
}

bool is_prime(Word n) {
  return n_is_prime(n) != 0;
}

Word previous_prime(Word n) {
  Word candidate = (n - 2) | 1U;
  while (!is_prime(candidate)) candidate -= 2;
  return candidate;
}

std::mt19937_64& random_source() {
  thread_local std::mt19937_64 source(std::random_device{}());
  return source;
}

RandomPoint::RandomPoint() : field_(previous_prime((random_source()() >> 3U) | (Word{1} << 61U))) {}

Word RandomPoint::operator[](Symbol x) {
  const auto [entry, is_new] = values_.try_emplace(x, 0);
  if (is_new) entry->second = random_source()() % field_.prime();
  return entry->second;
}

Words RandomPoint::restrict(const Polynomial& p, Symbol x) {
  const std::vector<Symbol>& symbols = Flint::context(p)->symbols;
  const long index = Flint::context(p)->index(x);
  std::vector<Words> powers(symbols.size(), Words{1});
  Words result(p.degree(x) + 1);
  visit_terms(p, [&](const fmpz* coefficient, const std::vector<ulong>& exponents) {
    Word term = fmpz_fdiv_ui(coefficient, field_.prime());
    for (std::size_t i = 0; i < symbols.size(); ++i) {
      if (symbols[i] == x || exponents[i] == 0) continue;
      Words& table = powers[i];
      if (table.size() == 1) table.push_back((*this)[symbols[i]]);
      while (table.size() <= exponents[i]) table.push_back(field_.multiply(table.back(), table[1]));
      term = field_.multiply(term, table[exponents[i]]);
    }
    Word& slot = result[index < 0 ? 0 : exponents[index]];
    slot = field_.add(slot, term);
  });
  PrimeField::trim(result);
  return result;
}

Word RandomPoint::value(const Polynomial& p) {
  if (p.is_constant()) return p.is_zero() ? 0 : fmpz_fdiv_ui(Flint::raw(p)->coeffs, field_.prime());
  const Symbol x = Flint::context(p)->symbols.front();
  return field_.evaluate(restrict(p, x), (*this)[x]);
}

Words RandomPoint::shifted_values(const RationalFunction& f, const Shift& sigma,
                                  std::size_t count) {
  if (f.is_zero()) return Words(count);
  Words points(count, (*this)[sigma.variable()]);
  const Word q = sigma.q() ? (*this)[*sigma.q()] : 0;
  for (std::size_t i = 1; i < count; ++i)
    points[i] = sigma.q() ? field_.multiply(points[i - 1], q) : field_.add(points[i - 1], 1);
  // Horner's rule at all points at once, so that no product waits for the one before.
  const auto along = [&, field = field_](const Polynomial& p) {
    const Words restricted = restrict(p, sigma.variable());
    Words result(count);
    for (auto c = restricted.rbegin(); c != restricted.rend(); ++c) {
      for (std::size_t i = 0; i < count; ++i)
        result[i] = field.add(field.multiply(result[i], points[i]), *c);
    }
    return result;
  };
  Words values = along(f.numerator());
  if (f.denominator().is_one()) return values;
  // One inversion serves all: values[i] is top(i)·∏ bottom(j < i) until the second pass.
  const Words bottoms = along(f.denominator());
  Word running = 1;
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = field_.multiply(values[i], running);
    running = field_.multiply(running, bottoms[i]);
  }
  running = field_.inverse(running);
  for (std::size_t i = count; i-- > 0;) {
    values[i] = field_.multiply(values[i], running);
    running = field_.multiply(running, bottoms[i]);
  }
  return values;
}

}  // namespace oremod::detail
