#include <oremod/ore/arith/detail/known_factors.hpp>

#include <algorithm>
#include <list>
#include <map>

#include <oremod/ore/arith/detail/flint.hpp>
#include <oremod/ore/arith/detail/terms.hpp>

namespace oremod::detail {

namespace {

constexpr ulong image_prime = 4'611'686'018'427'387'847;
constexpr std::size_t most_factored_terms = 300;
constexpr std::size_t most_primes = 600;

/// Calls `visit` with the value of each term at fixed αⱼ modulo a prime, and its exponents.
template <class Visit>
void visit_values(const Polynomial& p, Visit visit) {
  nmod_t modulus;
  nmod_init(&modulus, image_prime);
  std::vector<std::vector<ulong>> powers;
  for (ulong j = 1; j <= Flint::context(p)->width(); ++j)
    powers.push_back({1, j * j * 0x9E3779B97F4A7C15UL % image_prime + j});
  visit_terms(p, [&](const fmpz* c, const std::vector<ulong>& exponents) {
    ulong value = fmpz_fdiv_ui(c, image_prime);
    for (std::size_t j = 0; j < exponents.size(); ++j) {
      std::vector<ulong>& table = powers[j];
      while (table.size() <= exponents[j])
        table.push_back(nmod_mul(table.back(), table[1], modulus));
      value = nmod_mul(value, table[exponents[j]], modulus);
    }
    visit(value, exponents);
  });
}

void add_at(std::vector<ulong>& values, std::size_t degree, ulong value) {
  if (values.size() <= degree) values.resize(degree + 1);
  values[degree] = n_addmod(values[degree], value, image_prime);
}

/// Along the curve xⱼ = αⱼ·tʲ⁺¹, without its power of t.
std::vector<ulong> along_curve(const Polynomial& p) {
  std::vector<ulong> values;
  visit_values(p, [&](ulong value, const std::vector<ulong>& exponents) {
    std::size_t degree = 0;
    for (std::size_t j = 0; j < exponents.size(); ++j) degree += (j + 1) * exponents[j];
    add_at(values, degree, value);
  });
  values.erase(values.begin(), std::ranges::find_if(values, std::identity()));
  return values;
}

/// For each symbol of a context, along the line on which it alone moves.
std::vector<std::vector<ulong>> along_lines(const Polynomial& p, const Context* context) {
  if (Flint::context(p) != context) return along_lines(Flint::embed(p, context), context);
  std::vector<std::vector<ulong>> lines(context->width());
  visit_values(p, [&](ulong value, const std::vector<ulong>& exponents) {
    for (std::size_t j = 0; j < exponents.size(); ++j) add_at(lines[j], exponents[j], value);
  });
  return lines;
}

class CurveImage : public Owned<nmod_poly_struct, nmod_poly_clear> {
 public:
  explicit CurveImage(const Polynomial& p) : CurveImage(along_curve(p)) {}
  explicit CurveImage(const std::vector<ulong>& values) : Owned(nmod_poly_init, image_prime) {
    for (slong i = std::ssize(values); i-- > 0;) nmod_poly_set_coeff_ui(get(), i, values[i]);
  }
};

struct KnownPrime {
  explicit KnownPrime(Polynomial own) : prime(std::move(own)), image(prime) {}

  Polynomial prime;
  CurveImage image;
};

/// The latest to be used comes first.
std::list<KnownPrime>& known_primes(const Context* context) {
  thread_local std::map<const Context*, std::list<KnownPrime>> known;
  return known[context];
}

}  // namespace

bool pays_to_know_factors(const Polynomial& a, const Polynomial& b) {
  constexpr std::size_t least_terms = 60;
  return a.term_count() + b.term_count() >= least_terms &&
         Context::join(Flint::context(a), Flint::context(b))->symbols.size() > 1;
}

Polynomial cancel_known_factors(Polynomial& a, Polynomial& b) {
  Polynomial common = 1;
  const Context* context = Context::join(Flint::context(a), Flint::context(b));

  std::list<KnownPrime>& known = known_primes(context);
  if (known.empty()) return common;
  for (Polynomial* p : {&a, &b}) {
    if (Flint::context(*p) != context) *p = Flint::embed(*p, context);
  }
  CurveImage shared(a);
  CurveImage quotient(b);
  CurveImage rest(Polynomial{});
  nmod_poly_gcd(shared, shared, quotient);
  for (auto next = known.begin(); next != known.end() && shared->length > 1;) {
    const auto own = next++;
    long times = 0;
    for (; own->image->length <= shared->length; ++times) {
      nmod_poly_divrem(quotient, rest, shared, own->image);
      if (rest->length > 0) break;
      nmod_poly_swap(shared, quotient);
    }
    // The powers of a binomial are short enough to go at once.
    for (const long step = own->prime.term_count() == 2 ? times : 1; times > 0;) {
      const Polynomial power = pow(own->prime, step);
      std::optional<Polynomial> lower = exact_quotient(b, power);
      std::optional<Polynomial> upper = lower ? exact_quotient(a, power) : std::nullopt;
      if (!upper) break;
      a = std::move(*upper);
      b = std::move(*lower);
      common *= power;
      times -= step;
      known.splice(known.begin(), known, own);
    }
  }
  return common;
}

// A common factor keeps its degree in a symbol modulo a prime, at values of the others, if b does.
bool share_no_symbolic_factor(const Polynomial& a, const Polynomial& b) {
  const Context* context = Context::join(Flint::context(a), Flint::context(b));
  const auto above = along_lines(a, context);
  const auto below = along_lines(b, context);
  for (std::size_t j = 0; j < above.size(); ++j) {
    if (above[j].size() <= 1 || below[j].size() <= 1) continue;
    CurveImage common(below[j]);
    nmod_poly_gcd(common, common, CurveImage(above[j]));
    if (below[j].back() == 0 || common->length != 1) return false;
  }
  return true;
}

void learn_factors(const Polynomial& common) {
  if (common.term_count() < 2 || Flint::context(common)->symbols.size() < 2) return;
  std::list<KnownPrime>& known = known_primes(Flint::context(common));
  const bool is_small = common.term_count() <= most_factored_terms;
  for (const auto& [prime, times] :
       is_small ? irreducible_factors(common).second : std::vector{std::pair(common, 1L)}) {
    if (std::ranges::count(known, prime, &KnownPrime::prime) > 0) continue;
    if (known.emplace_front(Flint::embed(prime, Flint::context(common))).image->length < 2)
      known.pop_front();
    if (known.size() > most_primes) known.pop_back();
  }
}

}  // namespace oremod::detail
