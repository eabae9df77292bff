#pragma once

#include <oremod/ore/syntax/expression.hpp>

namespace oremod::detail {

struct Parsed {
  Expression expression;
  /// The n of a leading "a(n) =", which is passed over.
  std::optional<Symbol> argument;
  /// How what could mean two things was read, in words.
  std::vector<std::string> readings;
};

/// As Expression::parse(), where `functions` are the names of the user's own sequences.
Parsed parse(std::string_view text, const std::vector<std::string>& functions = {});

/// A text that the library has written, in which any unknown call is one of the user's sequences.
Expression parse_own(std::string_view text);

/// The equations of a definition such as "f(m+1)=2*f(m), f(0)=1". The name that it defines is the
/// first one that is called and is not known.
std::pair<std::string, std::vector<Expression>> parse_definition(
    std::string_view text, std::vector<std::string> functions);

}  // namespace oremod::detail
