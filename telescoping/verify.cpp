#include <oremod/telescoping/verify.hpp>

namespace oremod {
namespace {

/// Δ(certificate·term)/term.
Certificate difference(const Term& term, const Certificate& certificate, Symbol variable) {
  const Certificate whole = certificate.combined();
  Certificate result = whole.shifted(term.shift(variable)).times(term.shift_quotient(variable));
  result += whole.scaled(-1);
  return result;
}

}  // namespace

bool verify(const Term& term, const Operator& op, const std::vector<Certificate>& certificates) {
  if (certificates.size() + 1 != term.variables().size())
    throw InputError("expected one certificate for each summation variable");
  if (op.ring() != shift_ring(term.shift(term.variables()[0])))
    throw InputError("the operator does not shift the term's recurrence variable");
  for (const RationalFunction& c : op.coefficients()) {
    for (std::size_t i = 1; i < term.variables().size(); ++i) {
      if (c.contains(term.shift(term.variables()[i]).variable())) return false;
    }
  }
  if (op.is_zero() || term.is_zero()) return !op.is_zero();
  report("verifying exactly");
  Certificate total;
  for (long j = 0; j <= op.order(); ++j)
    total += Certificate(-op.coefficients()[j], term.shift_quotient(term.variables()[0], j));
  for (std::size_t i = 0; i < certificates.size(); ++i)
    total += difference(term, certificates[i], term.variables()[i + 1]);
  return total.combined().summands().empty();
}

bool verify_decomposition(const Term& term, const Certificate& certificate,
                          const Certificate& remainder) {
  if (term.is_zero()) return true;
  Certificate total(-1, {});
  total += difference(term, certificate, term.variables().back());
  total += remainder;
  return total.combined().summands().empty();
}

}  // namespace oremod
