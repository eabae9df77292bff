#pragma once

// Integer-linear forms, and the regions of the lattice in which some of them are not negative.

#include <array>
#include <compare>
#include <limits>
#include <span>
#include <vector>

#include <oremod/ore/arith/shift.hpp>

namespace oremod::detail {

inline constexpr std::size_t most_variables = 14;

/// The value of each variable.
using Point = std::vector<long>;

/// A set of variables, one bit each.
using Mask = unsigned;

/// As a condition, a form says that it is not negative.
struct Form {
  std::array<long, most_variables> slopes{};
  long constant = 0;

  static Form number(long value) { return {{}, value}; }
  static Form variable(std::size_t index);

  Mask variables() const;
  /// The last variable that occurs; −1 for a constant.
  long last() const;
  bool is_constant() const { return last() < 0; }
  Form linear_part() const { return {slopes, 0}; }
  Form without(std::size_t index) const;
  /// The sign where each variable is far greater than the next, and the last is far greater than 1.
  int sign() const;
  /// Holds exactly where this one does not.
  Form complement() const { return *this * -1 + -1; }

  long operator()(const Point& point) const;
  /// With images[i] in place of variable i.
  Form operator()(std::span<const Form> images) const;
  Form operator+(const Form& other) const;
  Form operator-(const Form& other) const { return *this + other * -1; }
  Form operator+(long offset) const { return {slopes, constant + offset}; }
  Form operator*(long factor) const;
  auto operator<=>(const Form& other) const = default;

  Polynomial in(const std::vector<Symbol>& variables) const;
};

long floor_quotient(long a, long b);

/// numerator/denominator + generic, where `generic` holds only parameters, and no rational part.
struct Argument {
  Form numerator;
  long denominator = 1;
  RationalFunction generic = {};

  /// Of a function that is linear in the variables, with numbers as slopes. Else nothing.
  static std::optional<Argument> of(const RationalFunction& f,
                                    const std::vector<Symbol>& variables);

  /// In lowest terms.
  Argument operator()(std::span<const Form> images) const;
  RationalFunction in(const std::vector<Symbol>& variables) const;
};

/// The form is a multiple of the modulus.
struct Congruence {
  Form form;
  long modulus;
};

inline constexpr long for_ever = std::numeric_limits<long>::max();

/// The lattice points at which some conditions hold. Of parallel ones it keeps the strongest.
class Region {
 public:
  const std::vector<Form>& forms() const { return forms_; }
  void add(Form condition);
  void add(const Region& other);
  Region with(const Form& condition) const;

  /// Fourier and Motzkin's projection along one variable. It may hold too many lattice points, but
  /// never too few, and so may all that follows.
  Region shadow(std::size_t index) const;
  bool may_have_points() const;
  /// The least and the greatest value of one variable, or ∓for_ever. Nothing if there is no point.
  std::optional<std::pair<long, long>> extent(std::size_t index) const;

 private:
  /// By their slopes, which have no common factor.
  std::vector<Form> forms_;
};

/// Where an irreducible polynomial vanishes at integers, for generic parameters.
struct Zeros {
  bool known;
  /// They are the zeros of this form, or there are none.
  std::optional<Form> form = std::nullopt;
};

Zeros zeros_of(const Polynomial& prime, const std::vector<Shift>& shifts);

}  // namespace oremod::detail
