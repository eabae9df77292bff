#include <oremod/ore/modular_function.hpp>

#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod {

using detail::PrimeField;
using detail::Word;
using detail::Words;

namespace {

using ModularRing = OreRing<ModularFunction>;

OreRing<ModularFunction> affine_ring(Symbol x, long scale, long offset, Word prime) {
  const ModularFunction one(1, x, prime);
  const PrimeField field(prime);
  if (field.reduce(scale) == 0) throw InputError("q must not be 0 modulo the prime");
  const auto back = static_cast<long>(field.inverse(field.reduce(scale)));
  return ModularRing(
      ModularRing::Definition{
          .generator = "S",
          .one = one,
          .sigma = [=](const ModularFunction& f) { return f.substitute(scale, offset); },
          .sigma_inverse =
              [=](const ModularFunction& f) {
                return f.substitute(1, -offset).substitute(back, 0);
              }},
      "shift " + x.name() + " " + std::to_string(prime) + " " + std::to_string(scale) + " " +
          std::to_string(offset),
      Shift(x, scale == 1 ? std::nullopt : std::optional(Symbol("q"))));
}

}  // namespace

ModularFunction::ModularFunction(const RationalFunction& f, Symbol x, std::uint64_t prime)
    : x_(x), prime_(prime) {
  if (prime >> 63U != 0 || !detail::is_prime(prime))
    throw InputError("the modulus must be a prime below 2^63");
  for (const Symbol symbol : f.symbols()) {
    if (symbol != x)
      throw InputError("a function modulo a prime has one variable, so it cannot hold " +
                       symbol.name());
  }
  detail::RandomPoint point{PrimeField(prime)};
  *this = with(point.restrict(f.numerator(), x), point.restrict(f.denominator(), x));
}

ModularFunction ModularFunction::with(const Coefficients& numerator,
                                      const Coefficients& denominator) const {
  if (denominator.empty())
    throw InputError("a rational function is divided by 0, or taken at one of its poles");
  const PrimeField field(prime_);
  const Words common = field.scale(field.gcd(numerator, denominator), denominator.back());
  ModularFunction result = *this;
  result.numerator_ = field.divide(numerator, common).first;
  result.denominator_ = field.divide(denominator, common).first;
  return result;
}

void ModularFunction::require_same_field(const ModularFunction& other) const {
  if (x_ != other.x_ || prime_ != other.prime_)
    throw InputError("the operands belong to different fields");
}

ModularFunction ModularFunction::substitute(long scale, long offset) const {
  const PrimeField field(prime_);
  const auto moved = [&](const Words& f) {
    Words result = field.translate(f, field.reduce(offset));
    for (std::size_t i = 0; i < result.size(); ++i) {
      result[i] = field.multiply(result[i], field.power(field.reduce(scale), static_cast<long>(i)));
    }
    PrimeField::trim(result);
    return result;
  };
  return with(moved(numerator_), moved(denominator_));
}

ModularFunction ModularFunction::derivative() const {
  const PrimeField field(prime_);
  const auto slope = [&](const Words& f) {
    Words result;
    for (std::size_t i = 1; i < f.size(); ++i) result.push_back(field.multiply(f[i], i % prime_));
    PrimeField::trim(result);
    return result;
  };
  return with(slope(numerator_), denominator_) - *this * with(slope(denominator_), denominator_);
}

ModularFunction ModularFunction::operator-() const {
  return with(PrimeField(prime_).scale(numerator_, prime_ - 1), denominator_);
}

ModularFunction ModularFunction::operator+(const ModularFunction& other) const {
  require_same_field(other);
  const PrimeField field(prime_);
  return with(field.add(field.multiply(numerator_, other.denominator_),
                        field.multiply(other.numerator_, denominator_)),
              field.multiply(denominator_, other.denominator_));
}

ModularFunction ModularFunction::operator*(const ModularFunction& other) const {
  require_same_field(other);
  const PrimeField field(prime_);
  return with(field.multiply(numerator_, other.numerator_),
              field.multiply(denominator_, other.denominator_));
}

ModularFunction ModularFunction::operator/(const ModularFunction& other) const {
  return *this * other.with(other.denominator_, other.numerator_);
}

std::string ModularFunction::to_string() const {
  const auto lifted = [&](const Words& f) {
    std::vector<Polynomial> coefficients;
    for (const Word c : f) coefficients.emplace_back(Integer(c));
    return Polynomial::from_coefficients(coefficients, x_);
  };
  return RationalFunction(lifted(numerator_), lifted(denominator_)).to_string();
}

OreRing<ModularFunction> modular_shift_ring(Symbol x, std::uint64_t prime) {
  return affine_ring(x, 1, 1, prime);
}

OreRing<ModularFunction> modular_q_shift_ring(Symbol x, long q, std::uint64_t prime) {
  return affine_ring(x, q, 0, prime);
}

OreRing<ModularFunction> modular_differential_ring(Symbol x, std::uint64_t prime) {
  return ModularRing(ModularRing::Definition{.generator = "D",
                                             .one = ModularFunction(1, x, prime),
                                             .delta = &ModularFunction::derivative},
                     "derivation " + x.name() + " " + std::to_string(prime), std::nullopt, x);
}

}  // namespace oremod
