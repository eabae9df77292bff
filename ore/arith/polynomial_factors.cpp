// The ends of a recurrence are small linear factors times one huge irreducible polynomial, which
// comes back shifted wherever the recurrence is used. FLINT would lift all of it each time.

#include <deque>
#include <mutex>

#include <oremod/ore/arith/detail/flint.hpp>
#include <oremod/ore/arith/detail/rough_factors.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/error.hpp>

#include <flint/fmpq.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

namespace oremod::detail {
namespace {

using FactorList = std::vector<std::pair<Polynomial, long>>;

constexpr long least_large_degree = 24;

FactorList factors_by_flint(const Polynomial& p) {
  FactorList result;
  fmpz_mpoly_factor_struct factors;
  fmpz_mpoly_factor_init(&factors, Flint::ring(p));
  const int succeeded = fmpz_mpoly_factor(&factors, Flint::raw(p), Flint::ring(p));
  for (slong i = 0; i < factors.num; ++i) {
    Polynomial factor = Flint::zero(Flint::context(p));
    fmpz_mpoly_swap(Flint::raw(factor), factors.poly + i, Flint::ring(p));
    result.emplace_back(factor.leading_integer() < 0 ? -factor : factor,
                        fmpz_get_si(factors.exp + i));
  }
  fmpz_mpoly_factor_clear(&factors, Flint::ring(p));
  if (succeeded == 0) throw Unsupported("a polynomial is too large for FLINT");
  return result;
}

/// Divides out the factors whose roots are small fractions. They show modulo one prime.
FactorList remove_small_roots(Polynomial& p, Symbol x) {
  constexpr ulong prime = 268'435'399;
  const long index = Flint::context(p)->index(x);
  Owned<nmod_poly_struct, nmod_poly_clear> image(nmod_poly_init, prime);
  visit_terms(p, [&](const fmpz* c, const std::vector<ulong>& exponents) {
    nmod_poly_set_coeff_ui(image, static_cast<slong>(exponents[index]), fmpz_fdiv_ui(c, prime));
  });
  Owned<nmod_poly_factor_struct, nmod_poly_factor_clear> roots(nmod_poly_factor_init);
  nmod_poly_roots(roots, image, 1);
  FactorList result;
  for (slong i = 0; i < roots->num; ++i) {
    FlintInteger top;
    FlintInteger bottom;
    if (_fmpq_reconstruct_fmpz(top, bottom, FlintInteger(roots->p[i].coeffs[0]),
                               FlintInteger(prime)) == 0)
      continue;
    const Polynomial factor = Polynomial(x) * to_integer(bottom) + to_integer(top);
    if (p.leading_integer() % factor.leading_integer() != 0) continue;
    if (auto rest = exact_quotient(p, pow(factor, roots->exp[i]))) {
      p = std::move(*rest);
      result.emplace_back(factor, roots->exp[i]);
    }
  }
  return result;
}

/// Of a primitive polynomial that leads positively. The last few are kept, up to a shift.
FactorList remembered_factors(const Polynomial& p, Symbol x) {
  constexpr std::size_t kept = 6;
  static std::mutex mutex;
  static std::deque<std::pair<Polynomial, FactorList>> known;
  const long degree = p.degree(x);
  const auto second = [&](const Polynomial& f) {
    return f.coefficient(x, degree - 1).leading_integer();
  };
  std::unique_lock lock(mutex);
  for (const auto& [other, factors] : known) {
    if (other.degree(x) != degree || other.leading_integer() != p.leading_integer()) continue;
    const Rational shift = fraction(second(p) - second(other), p.leading_integer() * degree);
    if (shift.get_den() != 1 || abs(shift) > 1'000 || other.translate(x, shift.get_num()) != p)
      continue;
    if (factors.size() == 1 && factors[0].second == 1) return {{p, 1}};
    FactorList result = factors;
    for (auto& entry : result) entry.first = entry.first.translate(x, shift.get_num());
    return result;
  }
  lock.unlock();
  FactorList result = factors_by_flint(p);
  lock.lock();
  if (known.size() == kept) known.pop_back();
  known.emplace_front(p, result);
  return result;
}

}  // namespace

std::pair<Integer, FactorList> irreducible_factors(const Polynomial& p) {
  if (p.is_constant()) return {p.leading_integer(), {}};
  const Integer unit = p.content() * sgn(p.leading_integer());
  if (p.total_degree() == 1) return {unit, {{p / unit, 1}}};
  if (p.total_degree() < least_large_degree || p.symbols().size() > 1)
    return {unit, factors_by_flint(p)};
  const Symbol x = p.symbols().front();
  Polynomial rest = p / unit;
  FactorList result = remove_small_roots(rest, x);
  for (auto& entry :
       rest.degree(x) < least_large_degree ? factors_by_flint(rest) : remembered_factors(rest, x))
    result.push_back(std::move(entry));
  return {unit, std::move(result)};
}

std::vector<Polynomial> rough_factors(const Polynomial& p) {
  constexpr long least_rough_degree = 100;
  std::vector<Polynomial> result;
  Polynomial rest = p;
  if (p.total_degree() >= least_rough_degree && p.symbols().size() == 1) {
    rest = p / Integer(p.content() * sgn(p.leading_integer()));
    for (auto& entry : remove_small_roots(rest, p.symbols().front()))
      result.push_back(std::move(entry.first));
    if (rest.total_degree() >= least_rough_degree) result.push_back(std::exchange(rest, 1));
  }
  for (auto& entry : irreducible_factors(rest).second) result.push_back(std::move(entry.first));
  return result;
}

}  // namespace oremod::detail
