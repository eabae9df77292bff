#include <oremod/modules/functions/detail/region.hpp>

#include <algorithm>
#include <bit>
#include <numeric>

#include <oremod/modules/functions/detail/omega.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {
namespace {

constexpr Limit coefficient_limit{"a coefficient of a linear form", 1L << 40};

long content(const Form& form) {
  return std::accumulate(form.slopes.begin(), form.slopes.end(), 0L, std::gcd<long, long>);
}

long checked_product(long a, long b) {
  long result = 0;
  if (__builtin_mul_overflow(a, b, &result) || std::abs(result) > (1L << 58))
    throw LimitExceeded("a coefficient of a linear form is too large");
  return result;
}

Polynomial constant_term(Polynomial p) {
  for (const Symbol x : p.symbols()) p = p.coefficient(x, 0);
  return p;
}

/// The form of a linear polynomial, or the exponent of q^form − 1, with no other parameter.
std::optional<Form> linear_form(const Polynomial& prime, std::vector<Symbol> symbols,
                                const std::optional<Symbol>& q) {
  if (q) symbols.push_back(*q);
  const auto is_listed = [&](Symbol x) { return std::ranges::find(symbols, x) != symbols.end(); };
  if (!std::ranges::all_of(prime.symbols(), is_listed)) return std::nullopt;
  if (!q) {
    const std::optional<Argument> argument = Argument::of(prime, symbols);
    return argument ? std::optional(argument->numerator) : std::nullopt;
  }
  const std::vector<Monomial> terms = terms_of(prime, symbols);
  if (terms.size() != 2 || terms[0].coefficient != -terms[1].coefficient) return std::nullopt;
  Form form;
  for (std::size_t i = 0; i < symbols.size(); ++i)
    (i + 1 < symbols.size() ? form.slopes.at(i) : form.constant) =
        terms[0].exponents[i] - terms[1].exponents[i];
  return form;
}

/// Whether its signs, or a parameter with a constant coefficient, keep it from 0.
bool is_plainly_nonzero(const Polynomial& prime, const std::vector<Symbol>& symbols,
                        const std::optional<Symbol>& q) {
  const std::vector<Symbol> all = prime.symbols();
  const auto is_positive = [&](const Monomial& m) {
    return m.coefficient > 0 &&
           (q || std::ranges::all_of(m.exponents, [](long e) { return e % 2 == 0; }));
  };
  if (std::ranges::all_of(terms_of(prime, all), is_positive) &&
      (q || !constant_term(prime).is_zero()))
    return true;
  // For generic q, a polynomial vanishes at powers of q only if it does so at q = 1.
  if (q && all.size() <= symbols.size() + 1) {
    RationalFunction at_one = RationalFunction(prime).substitute(*q, 1);
    for (const Symbol x : symbols) at_one = at_one.substitute(x, 1);
    if (!at_one.is_zero()) return true;
  }
  for (const Symbol x : all) {
    if (x == q || std::ranges::find(symbols, x) != symbols.end()) continue;
    for (const Polynomial& c : prime.coefficients(x)) {
      if (!c.is_zero() && std::ranges::none_of(symbols, [&](Symbol v) { return c.contains(v); }))
        return true;
    }
  }
  return false;
}

}  // namespace

long floor_quotient(long a, long b) {
  return a / b - static_cast<long>(a % b != 0 && (a < 0) != (b < 0));
}

Form Form::variable(std::size_t index) {
  if (index >= most_variables)
    throw Unsupported("a product holds more than " + std::to_string(most_variables) + " indices");
  Form result;
  result.slopes.at(index) = 1;
  return result;
}

Mask Form::variables() const {
  Mask mask = 0;
  for (std::size_t i = 0; i < most_variables; ++i) mask |= static_cast<Mask>(slopes[i] != 0) << i;
  return mask;
}

long Form::last() const {
  return static_cast<long>(std::bit_width(variables())) - 1;
}

Form Form::without(std::size_t index) const {
  Form result = *this;
  result.slopes.at(index) = 0;
  return result;
}

int Form::sign() const {
  const auto* first = std::ranges::find_if(slopes, [](long slope) { return slope != 0; });
  const long leading = first == slopes.end() ? constant : *first;
  return static_cast<int>(leading > 0) - static_cast<int>(leading < 0);
}

long Form::operator()(const Point& point) const {
  return std::inner_product(point.begin(), point.end(), slopes.begin(), constant);
}

Form Form::operator()(std::span<const Form> images) const {
  Form result = number(constant);
  for (std::size_t i = 0; i < most_variables; ++i) {
    if (slopes[i] != 0) result = result + images[i] * slopes[i];
  }
  return result;
}

Form Form::operator+(const Form& other) const {
  Form result = *this + other.constant;
  for (std::size_t i = 0; i < most_variables; ++i) result.slopes[i] += other.slopes[i];
  return result;
}

Form Form::operator*(long factor) const {
  Form result = number(checked_product(constant, factor));
  for (std::size_t i = 0; i < most_variables; ++i) {
    if (slopes[i] != 0) result.slopes[i] = checked_product(slopes[i], factor);
  }
  return result;
}

Polynomial Form::in(const std::vector<Symbol>& variables) const {
  Polynomial result = constant;
  for (std::size_t i = 0; i < most_variables; ++i) {
    if (slopes[i] != 0) result += Polynomial(variables.at(i)) * slopes[i];
  }
  return result;
}

std::optional<Argument> Argument::of(const RationalFunction& f,
                                     const std::vector<Symbol>& variables) {
  std::vector<Rational> parts;
  RationalFunction rest = f;
  for (const Symbol x : variables) {
    if (!f.contains(x)) {
      parts.emplace_back(0);
      continue;
    }
    const auto slope =
        RationalFunction(f.numerator().coefficient(x, 1), f.denominator()).as_rational();
    if (!slope || f.numerator().degree(x) > 1 || f.denominator().contains(x)) return std::nullopt;
    rest -= parts.emplace_back(*slope) * RationalFunction(x);
  }
  parts.push_back(rest.denominator().is_constant()
                      ? fraction(constant_term(rest.numerator()).leading_integer(),
                                 rest.denominator().leading_integer())
                      : Rational(0));
  Integer denominator = 1;
  for (const Rational& part : parts) denominator = lcm(denominator, part.get_den());
  Argument result{{}, enforce(coefficient_limit, denominator), rest - parts.back()};
  for (std::size_t i = 0; i < parts.size(); ++i)
    (i < variables.size() ? result.numerator.slopes.at(i) : result.numerator.constant) =
        enforce(coefficient_limit, Rational(parts[i] * denominator).get_num());
  return result;
}

Argument Argument::operator()(std::span<const Form> images) const {
  Argument result{numerator(images), denominator, generic};
  const long common =
      std::gcd(std::gcd(denominator, result.numerator.constant), content(result.numerator));
  for (long& slope : result.numerator.slopes) slope /= common;
  result.numerator.constant /= common;
  result.denominator /= common;
  return result;
}

RationalFunction Argument::in(const std::vector<Symbol>& variables) const {
  return RationalFunction(numerator.in(variables), denominator) + generic;
}

void Region::add(Form condition) {
  const long common = content(condition);
  if (common == 0 && condition.constant >= 0) return;
  if (common > 1) {
    for (long& slope : condition.slopes) slope /= common;
    condition.constant = floor_quotient(condition.constant, common);
  }
  const auto place = std::ranges::lower_bound(forms_, condition.slopes, {}, &Form::slopes);
  if (place != forms_.end() && place->slopes == condition.slopes) {
    place->constant = std::min(place->constant, condition.constant);
  } else {
    forms_.insert(place, condition);
  }
}

void Region::add(const Region& other) {
  if (forms_.empty()) {
    forms_ = other.forms_;
  } else if (forms_ != other.forms_) {
    for (const Form& form : other.forms_) add(form);
  }
}

Region Region::with(const Form& condition) const {
  Region result = *this;
  result.add(condition);
  return result;
}

Region Region::shadow(std::size_t index) const {
  checkpoint();
  Region result;
  for (const Form& rising : forms_) {
    if (rising.slopes.at(index) == 0) result.add(rising);
    if (rising.slopes.at(index) <= 0) continue;
    for (const Form& falling : forms_) {
      if (falling.slopes.at(index) < 0)
        result.add(rising * -falling.slopes.at(index) + falling * rising.slopes.at(index));
    }
  }
  enforce(piece_limit, result.forms_.size());
  return result;
}

std::optional<std::pair<long, long>> Region::extent(std::size_t index) const {
  Mask others = 0;
  for (const Form& form : forms_) others |= form.variables();
  Region rest = *this;
  for (std::size_t i = most_variables; i-- > 0;) {
    if (i != index && (others >> i & 1U) != 0) rest = rest.shadow(i);
  }
  std::pair result{-for_ever, for_ever};
  for (const Form& form : rest.forms_) {
    if (form.is_constant()) return std::nullopt;
    if (form.slopes.at(index) > 0) result.first = -form.constant;
    if (form.slopes.at(index) < 0) result.second = form.constant;
  }
  return result.first > result.second ? std::nullopt : std::optional(result);
}

bool Region::may_have_points() const {
  return extent(0).has_value();
}

Zeros zeros_of(const Polynomial& prime, const std::vector<Shift>& shifts) {
  std::vector<Symbol> symbols;
  std::optional<Shift> moving;
  for (const Shift& shift : shifts) {
    symbols.push_back(shift.variable());
    if (shift.moves(prime)) moving = shift;
  }
  if (!moving) return {true};
  if (const std::optional<Form> form = linear_form(prime, symbols, moving->q()))
    return {true, form->constant % content(*form) == 0 ? form : std::nullopt};
  // An irreducible polynomial in one form has an integer root only if it is linear.
  const auto is_aligned = [&](const Shift& shift) {
    return !prime.contains(shift.variable()) || integer_linear_type(prime, shift, *moving);
  };
  return {is_plainly_nonzero(prime, symbols, moving->q()) ||
          std::ranges::all_of(shifts, is_aligned)};
}

}  // namespace oremod::detail
