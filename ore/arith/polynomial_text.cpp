#include <cstring>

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

std::string Polynomial::to_string() const {
  if (is_zero()) return "0";
  std::string text;
  std::string digits(height() / 3 + 3, '\0');
  detail::visit_terms(*this, [&](const fmpz* coefficient, const std::vector<ulong>& exponents) {
    if (fmpz_sgn(coefficient) > 0 && !text.empty()) text += '+';
    text += fmpz_get_str(digits.data(), 10, coefficient);
    bool drop_one = fmpz_is_pm1(coefficient) != 0;
    for (std::size_t i = 0; i < context_->symbols.size(); ++i) {
      if (exponents[i] == 0) continue;
      if (std::exchange(drop_one, false)) {
        text.pop_back();
      } else {
        text += '*';
      }
      append_power(text, context_->symbols[i].name(), exponents[i]);
    }
  });
  return text;
}

}  // namespace oremod
