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

/// A polynomial along the curve xⱼ = αⱼ·tʲ⁺¹ modulo a prime, without its power of t. Or along
/// the line on which only one symbol moves.
class CurveImage : public Owned<nmod_poly_struct, nmod_poly_clear> {
 public:
  explicit CurveImage(const Polynomial& p, std::optional<std::size_t> moving = std::nullopt)
      : Owned(nmod_poly_init, image_prime) {
    const nmod_t modulus = get()->mod;
    std::vector<std::vector<ulong>> powers;
    for (ulong j = 1; j <= Flint::context(p)->width(); ++j)
      powers.push_back({1, j * j * 0x9E3779B97F4A7C15UL % image_prime + j});
    std::vector<ulong> values;
    visit_terms(p, [&](const fmpz* c, const std::vector<ulong>& exponents) {
      ulong value = fmpz_fdiv_ui(c, image_prime);
      std::size_t degree = 0;
      for (std::size_t j = 0; j < exponents.size(); ++j) {
        std::vector<ulong>& table = powers[j];
        while (table.size() <= exponents[j])
          table.push_back(nmod_mul(table.back(), table[1], modulus));
        value = nmod_mul(value, table[exponents[j]], modulus);
        degree += (moving ? static_cast<std::size_t>(j == moving) : j + 1) * exponents[j];
      }
      if (values.size() <= degree) values.resize(degree + 1);
      values[degree] = nmod_add(values[degree], value, modulus);
    });
    if (!moving) values.erase(values.begin(), std::ranges::find_if(values, std::identity()));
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
  return std::ranges::all_of(b.symbols(), [&](Symbol x) {
    if (!a.contains(x)) return true;
    const Context* context = Context::join(Flint::context(a), Flint::context(b));
    const auto image = [&](const Polynomial& p) {
      if (Flint::context(p) == context) return CurveImage(p, context->index(x));
      return CurveImage(Flint::embed(p, context), context->index(x));
    };
    CurveImage common = image(b);
    if (common->length != b.degree(x) + 1) return false;
    nmod_poly_gcd(common, common, image(a));
    return common->length == 1;
  });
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
