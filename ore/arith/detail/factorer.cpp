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
    values[i] = point_
                    .try_emplace(context->symbols[i],
                                 1'000'000'007 + seed * seed * seed * 982'451'653 % 2'147'483'647)
                    .first->second.get_si();
  }
  FlintInteger result;
  fmpz_mpoly_evaluate_all_fmpz(result, Flint::raw(p), pointers.data(), Flint::ring(p));
  return to_integer(result);
}

void Factorer::cancel(Polynomial& p, Factored& factor) {
  Integer value = sample(p);
  Factored common;
  for (const auto& [prime, exponent] : factor.factors()) {
    const Integer divisor = exponent < 0 ? sample(prime) : 0;
    for (long left = -exponent; left > 0; --left) {
      if (mpz_divisible_p(value.get_mpz_t(), divisor.get_mpz_t()) == 0) break;
      std::optional<Polynomial> quotient = exact_quotient(p, prime);
      if (!quotient) break;
      p = std::move(*quotient);
      value = divisor == 0 ? sample(p) : Integer(value / divisor);
      common *= Factored::of_irreducible(prime);
    }
  }
  factor *= common;
}

const Factored& Factorer::operator()(const Polynomial& p) {
  if (const auto known = known_.find(p); known != known_.end()) return known->second;
  Factored result;
  Polynomial rest = p;
  if (p.total_degree() > 1) {
    Integer value = sample(p);
    Factored likely;
    for (const auto& [prime, divisor] : primes_) {
      long times = 0;
      for (; value != 0 && abs(divisor) > 1 &&
             mpz_divisible_p(value.get_mpz_t(), divisor.get_mpz_t()) != 0;
           ++times)
        value /= divisor;
      if (times > 0) likely *= Factored::of_irreducible(prime, times);
    }
    // The values nearly always tell the truth, and what they miss is left to FLINT.
    if (auto quotient = exact_quotient(p, likely.expand().numerator())) {
      rest = std::move(*quotient);
      result = std::move(likely);
    }
  }
  const Factored fresh(rest);
  for (const auto& entry : fresh.factors()) {
    if (!primes_.contains(entry.first)) primes_.emplace(entry.first, sample(entry.first));
  }
  return known_[p] = result * fresh;
}

}  // namespace oremod::detail
