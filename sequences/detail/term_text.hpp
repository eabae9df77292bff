#pragma once

#include <map>
#include <string>
#include <vector>

#include <oremod/ore/arith/shift.hpp>

namespace oremod::detail {

/// rational·baseⁿ·∏ functions, where each function is a text with its exponent.
struct TermText {
  Factored rational = {};
  std::map<std::string, long> functions = {};
  RationalFunction base = 1;

  std::string to_string(Symbol n) const;
};

/// Ways to write a term with this shift quotient, up to a constant, the most natural first. The
/// last has no pole that the term could do without. None if it needs Γ at an algebraic number.
std::vector<TermText> term_texts(const Factored& quotient, const Shift& sigma);

/// Their total, with the common factor taken out if that is no longer.
std::string total_text(std::vector<TermText> terms, Symbol n);

}  // namespace oremod::detail
