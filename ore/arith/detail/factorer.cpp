#include <oremod/ore/arith/detail/factorer.hpp>

#include <oremod/ore/arith/detail/flint.hpp>

namespace oremod::detail {

Integer Factorer::sample(const Polynomial& p) {
  const Context* context = Flint::context(p);
  std::vector<fmpz> values(context->width());
  std::vector<fmpz*> pointers;
  for (std::size_t i = 0; i < values.size(); ++i) {
    pointers.push_back(&values[i]);
    if (i == context->symbols.size()) continue;
    const long seed = std::ssize(point_) + 3;
    values[i] =
        point_.try_emplace(context->symbols[i], 10'007 + seed * seed * seed * 7'919 % 50'021)
            .first->second.get_si();
  }
  FlintInteger result;
  fmpz_mpoly_evaluate_all_fmpz(result, Flint::raw(p), pointers.data(), Flint::ring(p));
  return to_integer(result);
}

const Factored& Factorer::operator()(const Polynomial& p) {
  if (const auto known = known_.find(p); known != known_.end()) return known->second;
  Factored result;
  Polynomial rest = p;
  if (p.total_degree() > 1) {
    Integer value = sample(p);
    for (const auto& [prime, divisor] : primes_) {
      while (value != 0 && mpz_divisible_p(value.get_mpz_t(), divisor.get_mpz_t()) != 0) {
        std::optional<Polynomial> quotient = exact_quotient(rest, prime);
        if (!quotient) break;
        rest = std::move(*quotient);
        value /= divisor;
        result *= Factored::of_irreducible(prime);
      }
      if (rest.is_constant()) break;
    }
  }
  const Factored fresh(rest);
  for (const auto& entry : fresh.factors()) {
    if (!primes_.contains(entry.first)) primes_.emplace(entry.first, sample(entry.first));
  }
  return known_[p] = result * fresh;
}

}  // namespace oremod::detail
