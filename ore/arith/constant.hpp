#pragma once

#include <string>

#include <oremod/ore/arith/rational_function.hpp>

namespace oremod {

enum class Truth { no, yes, unknown };

/// An exact complex number, such as 16/π − 4 or a convergent sum, or a function of parameters with
/// such numbers in it. It is a Field for OreRing, whose tests throw Unsupported where they cannot
/// decide.
class Constant {
 public:
  /// From a value that the library has returned, whose symbols may name constants.
  Constant(const RationalFunction& exact = {});

  /// With the algebraic relations among its constants applied.
  const RationalFunction& exact() const { return exact_; }
  std::string to_string() const { return exact_.to_string(); }

  /// Two decimals, between which a number provably lies.
  struct Enclosure {
    std::string low;
    std::string high;
  };
  /// To so many places, and as many significant digits if it is known not to be 0. These throw
  /// Unsupported if it holds a parameter.
  Enclosure real_part(long digits) const;
  Enclosure imaginary_part(long digits) const;

  /// Yes by algebra, no by algebra or since their balls are apart, and else unknown.
  Truth equals(const Constant& other) const;
  bool is_zero() const;
  bool operator==(const Constant& other) const { return (*this - other).is_zero(); }

  Constant operator-() const { return -exact_; }
  Constant operator+(const Constant& other) const { return exact_ + other.exact_; }
  Constant operator-(const Constant& other) const { return exact_ - other.exact_; }
  Constant operator*(const Constant& other) const { return exact_ * other.exact_; }
  Constant operator/(const Constant& other) const;

 private:
  RationalFunction exact_;
};

}  // namespace oremod
