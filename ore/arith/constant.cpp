#include <oremod/ore/arith/constant.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/error.hpp>

namespace oremod {
namespace {

using detail::Ball;

constexpr detail::Limit whole_digit_limit{"the number of digits before the point", 10'000};

std::string decimal(const Integer& scaled, std::size_t places) {
  std::string digits = Integer(abs(scaled)).get_str();
  digits.insert(0, places + 1 - std::min(digits.size(), places + 1), '0');
  return (scaled < 0 ? "-" : "") + digits.insert(digits.size() - places, ".");
}

Constant::Enclosure enclosure_of(const RationalFunction& x, long digits,
                                 Ball (Ball::*part)() const) {
  if (!detail::is_number(x))
    throw Unsupported(x.to_string() + " is no number, since a parameter is generic");
  if (digits < 1) throw InputError("an enclosure needs one digit or more");
  const double per_digit = std::log2(10.0);
  const auto bits_for = [&](long places) {
    return static_cast<long>(per_digit * static_cast<double>(places)) + 8;
  };
  const long least = bits_for(detail::enforce(detail::digit_limit, digits)) + 40;
  int stalls = 0;
  double radius = std::numeric_limits<double>::infinity();
  for (long bits = least;;) {
    const Ball whole = detail::ball_of(x, detail::enforce(detail::precision_limit, bits));
    if (!(whole.log2_radius() < std::exchange(radius, whole.log2_radius()) - 8) &&
        !whole.is_exact()) {
      if (++stalls > 4)
        throw Unsupported(
            "this number gets no enclosure: an argument in it is too large, or may lie on a branch "
            "cut");
      bits *= 4;
      continue;
    }
    if (!whole.may_be_zero() && !x.as_rational())
      detail::enforce(whole_digit_limit,
                      Integer(std::clamp(whole.log_abs() / std::log(10.0), 0.0, 1e15)));
    long places = digits;
    if (!whole.may_be_zero())
      places += detail::enforce(detail::magnitude_limit,
                                Integer(std::clamp(-whole.log_abs() / std::log(10.0), 0.0, 1e15)));
    const double missing = whole.log2_radius() + static_cast<double>(bits_for(places));
    if (missing > 0 || (whole.may_be_zero() && !whole.is_exact() && bits < 2 * least)) {
      bits += std::max(bits / 2,
                       static_cast<long>(std::min(missing + 32, 3.0 * static_cast<double>(bits))));
      continue;
    }
    auto [low, high] = (whole.*part)().ends();
    if (const auto exact = x.as_rational(); exact && part == &Ball::real) low = high = *exact;
    Integer unit;
    mpz_ui_pow_ui(unit.get_mpz_t(), 10, places);
    return {decimal(detail::round_down(low * unit), places),
            decimal(detail::round_up(high * unit), places)};
  }
}

}  // namespace

Constant::Constant(const RationalFunction& exact) : exact_(detail::checked_value(exact)) {}

Constant::Enclosure Constant::real_part(long digits) const {
  return enclosure_of(exact_, digits, &Ball::real);
}

Constant::Enclosure Constant::imaginary_part(long digits) const {
  return enclosure_of(exact_, digits, &Ball::imaginary);
}

Truth Constant::equals(const Constant& other) const {
  return detail::vanishes(exact_ - other.exact_);
}

bool Constant::is_zero() const {
  return detail::is_zero(exact_, "the number");
}

Constant Constant::operator/(const Constant& other) const {
  if (other.is_zero()) throw detail::Undefined("the divisor " + other.to_string() + " is 0");
  return exact_ / other.exact_;
}

}  // namespace oremod
