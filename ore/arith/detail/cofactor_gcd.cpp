#include <oremod/ore/arith/detail/cofactor_gcd.hpp>

#include <oremod/ore/arith/detail/flint.hpp>

#include <flint/fmpq.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>
#include <oremod/ore/arith/detail/terms.hpp>

namespace oremod::detail {
namespace {

constexpr std::size_t least_terms = 20;
constexpr long least_height = 200;

struct Residues : Owned<nmod_poly_struct, nmod_poly_clear> {
  explicit Residues(ulong prime) : Owned(nmod_poly_init, prime) {}
};

ulong nth_large_prime(std::size_t index) {
  thread_local std::vector<ulong> primes;
  while (primes.size() <= index)
    primes.push_back(n_nextprime(primes.empty() ? 1UL << 62U : primes.back(), 1));
  return primes[index];
}

/// The primitive multiple of a monic polynomial with these residues, if its fractions are small.
bool lift_monic(fmpz_poly_struct* result, const fmpz_poly_struct* residues, const fmpz* modulus) {
  FlintInteger common(1);
  FlintInteger scaled;
  FlintInteger top;
  FlintInteger bottom;
  for (slong i = residues->length; i-- > 0;) {
    fmpz_mul(scaled, residues->coeffs + i, common);
    fmpz_mod(scaled, scaled, modulus);
    if (_fmpq_reconstruct_fmpz(top, bottom, scaled, modulus) == 0) return false;
    fmpz_mul(common, common, bottom);
    if (fmpz_bits(top) + fmpz_bits(common) + 12 > fmpz_bits(modulus)) return false;
  }
  fmpz_poly_scalar_mul_fmpz(result, residues, common);
  fmpz_poly_scalar_smod_fmpz(result, result, modulus);
  return true;
}

/// A primitive divisor of a that has the degree of the gcd modulo a prime. It or its cofactor is
/// lifted, whichever is shorter, and a becomes the cofactor.
bool gcd_of_dense(fmpz_poly_struct* common, fmpz_poly_struct* a, fmpz_poly_struct* b) {
  DensePolynomial residues;
  DensePolynomial lifted;
  bool by_cofactor = false;
  FlintInteger modulus(1);
  const auto most = static_cast<std::size_t>(std::abs(fmpz_poly_max_bits(a))) / 100;
  for (std::size_t i = 0; i < most; ++i) {
    const ulong prime = nth_large_prime(i);
    Residues left(prime);
    Residues right(prime);
    fmpz_poly_get_nmod_poly(left, a);
    fmpz_poly_get_nmod_poly(right, b);
    if (left->length != a->length || right->length != b->length) return false;
    nmod_poly_gcd(right, left, right);
    if (right->length == 1) {
      fmpz_poly_one(common);
      return true;
    }
    nmod_poly_div(left, left, right);
    nmod_poly_make_monic(left, left);
    if (i == 0) by_cofactor = left->length < right->length;
    nmod_poly_struct* shorter = by_cofactor ? left : right;
    if (i > 0 && shorter->length != residues->length) return false;
    fmpz_poly_CRT_ui(residues, residues, modulus, shorter, 0);
    fmpz_mul_ui(modulus, modulus, prime);
    if (!lift_monic(lifted, residues, modulus)) continue;
    fmpz_poly_primitive_part(lifted, lifted);
    if (fmpz_poly_divides(common, a, lifted) == 0) continue;
    if (!by_cofactor) fmpz_poly_swap(common, lifted);
    FlintInteger content;
    fmpz_poly_content(content, common);
    if (fmpz_sgn(fmpz_poly_lead(common)) < 0) fmpz_neg(content, content);
    fmpz_poly_scalar_divexact_fmpz(common, common, content);
    fmpz_poly_scalar_mul_fmpz(a, lifted, content);
    return true;
  }
  return false;
}

/// Where a has a symbol that b lacks, the gcd is that of b and a's coefficients in it.
Polynomial cancel_by_coefficients(Polynomial& a, Polynomial& b) {
  const Symbol x = b.contains(a.symbols()[0]) ? a.symbols()[1] : a.symbols()[0];
  std::vector<Polynomial> all = a.coefficients(x);
  all.push_back(std::move(b));
  Polynomial common = remove_content(all);
  b = std::move(all.back());
  all.pop_back();
  if (!common.is_one()) a = Polynomial::from_coefficients(all, x);
  return common;
}

}  // namespace

// No common divisor has a higher degree than the gcd modulo a prime.
std::optional<Polynomial> cancel_by_cofactor(Polynomial& a, Polynomial& b) {
  if (std::min(a.term_count(), b.term_count()) < least_terms || a.height() < least_height ||
      b.height() < least_height)
    return std::nullopt;
  const std::vector<Symbol> symbols = a.symbols();
  if (symbols.size() != 1 || symbols != b.symbols()) {
    if (symbols.size() == 2 && b.symbols().size() == 1) return cancel_by_coefficients(a, b);
    if (symbols.size() == 1 && b.symbols().size() == 2) return cancel_by_coefficients(b, a);
    return std::nullopt;
  }
  const auto fill = [&](fmpz_poly_struct* dense, const Polynomial& p) {
    fmpz_mpoly_get_fmpz_poly(dense, Flint::raw(p), Flint::context(p)->index(symbols[0]),
                             Flint::ring(p));
  };
  const auto sparse = [&](const fmpz_poly_struct* dense) {
    Polynomial p = Flint::zero(Flint::context(a));
    fmpz_mpoly_set_fmpz_poly(Flint::raw(p), dense, Flint::context(a)->index(symbols[0]),
                             Flint::ring(a));
    return p;
  };
  DensePolynomial left;
  DensePolynomial right;
  DensePolynomial common;
  fill(left, a);
  fill(right, b);
  const bool is_ordered = left->length <= right->length;
  if (!gcd_of_dense(common, is_ordered ? left : right, is_ordered ? right : left))
    return std::nullopt;
  fmpz_poly_struct* longer = is_ordered ? right : left;
  if (fmpz_poly_is_one(common) == 0 && fmpz_poly_divides(longer, longer, common) == 0)
    return std::nullopt;
  FlintInteger content;
  for (const fmpz_poly_struct* p : {right.get(), left.get()}) {
    for (slong i = p->length; i-- > 0 && fmpz_is_one(content) == 0;)
      fmpz_gcd(content, content, p->coeffs + i);
  }
  fmpz_poly_scalar_mul_fmpz(common, common, content);
  if (fmpz_poly_is_one(common) != 0) return Polynomial(1);
  for (fmpz_poly_struct* p : {right.get(), left.get()})
    fmpz_poly_scalar_divexact_fmpz(p, p, content);
  b = sparse(right);
  a = sparse(left);
  return sparse(common);
}

}  // namespace oremod::detail
