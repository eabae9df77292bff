#pragma once

#include <compare>
#include <string>
#include <string_view>

namespace oremod {

/// A variable or parameter. Symbols of the same name are equal.
class Symbol {
 public:
  explicit Symbol(std::string_view name);

  const std::string& name() const { return *name_; }

  /// The variable that stands for base^exponent, as q^n does in a q-term.
  static Symbol power(Symbol base, Symbol exponent);

  bool operator==(const Symbol& other) const = default;
  /// The order in which terms print: n, then k, then the rest by name.
  std::strong_ordering operator<=>(const Symbol& other) const;

 private:
  const std::string* name_;
};

}  // namespace oremod
