#include <oremod/telescoping/detail/special_constants.hpp>

#include <algorithm>

#include <oremod/modules/functions/telescoping_module.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>

namespace oremod::detail {
namespace {

/// Two primes in one variable lie in one orbit only if the means of their roots differ by an
/// integer. Primes of higher degree might split, or meet a linear one.
bool stay_apart(const std::vector<Polynomial>& primes, Symbol k) {
  if (std::ranges::none_of(primes, [](const Polynomial& p) { return holds_alias(p); })) return true;
  Vector roots;
  for (const Polynomial& p : primes) {
    if (p.degree(k) > 1 || vanishes(p.leading_coefficient(k)) != Truth::no) return false;
    if (p.contains(k)) roots.emplace_back(p.coefficient(k, 0), p.coefficient(k, 1));
  }
  return std::ranges::all_of(roots, [&](const RationalFunction& a) {
    return std::ranges::all_of(roots, [&](const RationalFunction& b) {
      return !holds_alias(a - b) || is_no_integer(a - b);
    });
  });
}

}  // namespace

bool keeps_its_module(const Term& term) {
  if (term.q() || term.is_zero()) return false;
  const Symbol k = term.variables().back();
  const Factored quotient = term.shift_quotient(k);
  std::vector<Polynomial> primes;
  for (const auto& [prime, exponent] : quotient.factors()) {
    if (prime.contains(k)) primes.push_back(prime);
    if (!prime.contains(k) && vanishes(prime) != Truth::no) return false;
  }
  for (const auto& entry : term.product().rational.factors()) primes.push_back(entry.first);
  if (!stay_apart(primes, k)) return false;
  if (quotient.degree(k) != 0) return true;
  const RationalFunction ratio = quotient.expand();
  const long degree = ratio.numerator().degree(k);
  const Polynomial gap = ratio.numerator() - ratio.denominator();
  if (gap.degree(k) == degree) return vanishes(gap.leading_coefficient(k)) == Truth::no;
  const RationalFunction exponent(gap.coefficient(k, degree - 1),
                                  ratio.numerator().leading_coefficient(k));
  return !holds_alias(exponent) || is_no_integer(exponent);
}

// A rank at one index is never too high.
bool keeps_its_order(const Term& term, long order) {
  if (term.variables().size() != 2 || !keeps_its_module(term)) return false;
  const TelescopingModule module(term);
  const Shift sigma = term.shift(term.variables().front());
  constexpr long index = 1'009;
  try {
    std::vector<std::pair<std::size_t, Vector>> rows;
    ModuleElement shifted = module.class_of(term);
    for (long i = 0; i < order; ++i, shifted = shifted.step()) {
      Vector row;
      for (const RationalFunction& entry : shifted.coordinates())
        row.push_back(checked_value(sigma.at(entry, index)));
      for (const auto& [pivot, other] : rows) {
        add_multiple(row, -row[pivot] / other[pivot], other);
        row = simplified(std::move(row));
      }
      const auto pivot = std::ranges::find(row, Truth::no, vanishes);
      if (pivot == row.end()) return false;
      rows.emplace_back(pivot - row.begin(), row);
    }
  } catch (const InputError&) {  // a pole at that index, or at the constants
    return false;
  }
  return true;
}

}  // namespace oremod::detail
