#include <oremod/ore/arith/detail/polynomial_text.hpp>

#include <oremod/ore/arith/detail/flint.hpp>

namespace oremod {
namespace {

/// The square of the variable q^n prints as q^(2*n).
void append_power(std::string& text, const std::string& name, ulong exponent) {
  const std::size_t caret = name.find('^');
  if (exponent == 1) {
    text += name;
  } else if (caret == std::string::npos) {
    text.append(name).append("^").append(std::to_string(exponent));
  } else if (name.find('(') != std::string::npos) {
    text.append("(").append(name).append(")^").append(std::to_string(exponent));
  } else {
    text.append(name, 0, caret + 1).append("(").append(std::to_string(exponent)).append("*");
    text.append(name, caret + 1).append(")");
  }
}

}  // namespace

std::string detail::text_of_terms(const Polynomial& p, std::size_t first, std::size_t count) {
  if (count == 0) return "0";
  const std::vector<Symbol>& symbols = Flint::context(p)->symbols;
  const fmpz* coefficients = Flint::raw(p)->coeffs + first;
  std::string text;
  std::string digits(std::abs(_fmpz_vec_max_bits(coefficients, static_cast<slong>(count))) / 3 + 3,
                     '\0');
  std::vector<ulong> exponents(Flint::context(p)->width());
  for (std::size_t term = 0; term < count; ++term) {
    const fmpz* coefficient = coefficients + term;
    fmpz_mpoly_get_term_exp_ui(exponents.data(), Flint::raw(p), static_cast<slong>(first + term),
                               Flint::ring(p));
    if (fmpz_sgn(coefficient) > 0 && !text.empty()) text += '+';
    text += fmpz_get_str(digits.data(), 10, coefficient);
    bool drop_one = fmpz_is_pm1(coefficient) != 0;
    for (std::size_t i = 0; i < symbols.size(); ++i) {
      if (exponents[i] == 0) continue;
      if (std::exchange(drop_one, false)) {
        text.pop_back();
      } else {
        text += '*';
      }
      append_power(text, symbols[i].name(), exponents[i]);
    }
  }
  return text;
}

std::string Polynomial::to_string() const {
  return detail::text_of_terms(*this, 0, term_count());
}

}  // namespace oremod
