#include <oremod/telescoping/detail/hermite.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>

namespace oremod::detail {

Hermite::Hermite(const Hyperexponential& term, const RationalFunction& scalar_quotient, Symbol n,
                 Symbol x)
    : term_(term),
      n_(n),
      x_(x),
      quotient_(term.base.expand() * scalar_quotient),
      derivative_(term.logarithmic_derivative(n, x)) {
  const Factored singular(derivative_.denominator());
  const Factored all = singular * Factored(term.rational.denominator());
  for (const auto& [prime, exponent] : all.factors()) {
    if (!prime.contains(x)) continue;
    if (prime.contains(n))
      throw Unsupported("the pole " + prime.to_string() + " moves with " + n.name() +
                        ", so there is no telescoper unless it cancels");
    enforce(distance_limit, exponent * prime.degree(x));
    primes_.push_back({prime, singular.exponent_of(prime) == 0});
  }
  enforce(distance_limit,
          std::max(quotient_.numerator().degree(x), quotient_.denominator().degree(x)));
  find_basis();
  std::vector<Vector> columns;
  for (const long power : powers_) columns.push_back(reduce(quotient_ * pow(Polynomial(x), power)));
  for (const auto& [prime, is_true] : primes_) {
    for (long i = 0; is_true && i < prime.degree(x); ++i)
      columns.push_back(reduce(quotient_ * pow(Polynomial(x), i) / prime));
  }
  const std::size_t size = columns.size();
  element_ = OreModule(shift_ring(Shift(n)), Matrix::from_columns(size, std::move(columns)))
                 .element(reduce(term.rational));
}

RationalFunction Hermite::image(const RationalFunction& g) const {
  return (g * derivative_.denominator()).derivative(x_) + g * derivative_.numerator();
}

void Hermite::find_basis() {
  const Polynomial& v = derivative_.denominator();
  const Polynomial w = image(1).numerator();
  rise_ = std::max(v.degree(x_) - 1, w.degree(x_));
  enforce(polynomial_part_limit, rise_);
  if (rise_ == v.degree(x_) - 1) {
    const Polynomial top = rise_ < 0 ? 0 : w.coefficient(x_, rise_);
    const auto root = RationalFunction(-top, v.leading_coefficient(x_)).as_integer();
    if (root && *root >= 0) exception_ = enforce(distance_limit, *root);
  }
  for (long power = 0; power < rise_; ++power) window_.push_back(power);
  if (exception_ && *exception_ + rise_ >= 0) {
    window_.push_back(*exception_ + rise_);
    const Polynomial g = pow(Polynomial(x_), *exception_);
    RationalFunction certificate;
    const Vector rest = reduce_polynomial(image(g), &certificate);
    if (relation_.insert(rest)) {
      divisors_.insert(rest[relation_.pivots[0]].numerator());
      relation_certificate_ = (g * v - certificate) / rest[relation_.pivots[0]];
    }
  }
  powers_ = window_;
  if (!relation_.pivots.empty()) powers_.erase(powers_.begin() + relation_.pivots[0]);
}

Vector Hermite::reduce_polynomial(const RationalFunction& f, RationalFunction* certificate) {
  Elimination work(f, x_);
  for (long power = work.high(); power >= std::max(rise_, 0L); --power) {
    const long j = power - rise_;
    if (j == exception_) continue;
    std::vector<Polynomial>& row = rows_[j];
    if (row.empty()) row = image(pow(Polynomial(x_), j)).numerator().coefficients(x_);
    divisors_.insert(row.back());
    work.clear(power, row, 0, j);
  }
  if (certificate != nullptr) *certificate += work.multipliers() * derivative_.denominator();
  Vector result;
  for (const long power : window_) result.push_back(work.coefficient(power));
  if (relation_.pivots.empty()) return result;
  if (certificate != nullptr) *certificate += result[relation_.pivots[0]] * relation_certificate_;
  result = relation_.reduce(std::move(result));
  result.erase(result.begin() + relation_.pivots[0]);
  return result;
}

// f is kept as top/(scale·∏ primeᵉ). With V a multiple of every prime, the derivative of
// c·V·H/∏ primeᵉ is (c′·V + c·W)·H/∏ primeᵉ, and one c makes a prime cancel.
Vector Hermite::reduce(const RationalFunction& f, RationalFunction* certificate) {
  Polynomial top = f.numerator();
  Polynomial scale = f.denominator();
  Polynomial simple = 1;
  std::vector<long> orders;
  for (const auto& [prime, is_true] : primes_) {
    long& order = orders.emplace_back();
    for (; const auto rest = exact_quotient(scale, prime); ++order) scale = *rest;
    if (is_true) simple *= prime;
    if (is_true && order == 0) top *= prime;
    if (is_true && order == 0) order = 1;
  }
  if (scale.contains(x_))
    throw InputError("the function has a pole that this module does not hold");
  divisors_.insert(scale);
  const Polynomial v = derivative_.denominator() * simple;
  Polynomial w = v.derivative(x_) + derivative_.numerator() * simple;
  const auto share = [&](std::size_t i) {
    return primes_[i].polynomial.derivative(x_) * (v / primes_[i].polynomial);
  };
  for (std::size_t i = 0; i < primes_.size(); ++i) w -= share(i) * orders[i];
  for (std::size_t i = 0; i < primes_.size(); ++i) {
    const Polynomial& prime = primes_[i].polynomial;
    for (; orders[i] > (primes_[i].is_true ? 1 : 0); --orders[i], w += share(i)) {
      checkpoint();
      const RationalFunction local = remainder(w, prime, x_);
      RationalFunction& inverse = inverses_[{i, local.numerator()}];
      if (inverse.is_zero()) inverse = inverse_modulo(local.numerator(), prime, x_);
      divisors_.insert(inverse.denominator());
      const RationalFunction c =
          remainder(remainder(top, prime, x_) * inverse * local.denominator(), prime, x_);
      if (certificate != nullptr) {
        RationalFunction step = c * v / scale;
        for (std::size_t j = 0; j < primes_.size(); ++j)
          step /= pow(primes_[j].polynomial, orders[j]);
        *certificate += step;
      }
      const Polynomial& g = c.numerator();
      top = (top * c.denominator() - g.derivative(x_) * v - g * w) / prime;
      scale *= c.denominator();
    }
  }
  Vector poles;
  RationalFunction rest(top, scale);
  for (const auto& [prime, is_true] : primes_) {
    if (!is_true) continue;
    const Polynomial others = simple / prime;
    const RationalFunction digit =
        remainder(remainder(rest, prime, x_) * inverse_modulo(others, prime, x_), prime, x_);
    rest -= digit * others;
    Vector own = coefficients_in(digit, x_);
    own.resize(prime.degree(x_));
    poles.insert(poles.end(), own.begin(), own.end());
  }
  Vector result = reduce_polynomial(rest / simple, certificate);
  result.insert(result.end(), poles.begin(), poles.end());
  return result;
}

long Hermite::regular_from() const {
  Threshold threshold{Shift(n_)};
  for (const Polynomial& divisor : divisors_) threshold.pass_roots(divisor);
  return threshold.value();
}

// H(map)·map′/H up to a constant, if that is rational and has its poles where H is singular.
std::optional<Factored> Hermite::multiplier_of(const RationalFunction& map) const {
  if ((term_.exponential.substitute(x_, map) - term_.exponential).contains(x_)) return std::nullopt;
  std::map<Polynomial, RationalFunction> exponents;
  for (const auto& [prime, exponent] : term_.exponents) {
    const Factored ratio(RationalFunction(prime).substitute(x_, map) / prime);
    for (const auto& [factor, times] : ratio.factors()) exponents[factor] += exponent * times;
  }
  Factored result(map.derivative(x_));
  for (const auto& [factor, exponent] : exponents) {
    if (!factor.contains(x_)) continue;
    const std::optional<Integer> whole = exponent.as_integer();
    if (!whole) return std::nullopt;
    result *= Factored::of_irreducible(factor, whole->get_si());
  }
  const Factored poles = (result / Factored(map.denominator())).poles(x_);
  for (const auto& entry : poles.factors()) {
    if (!exact_quotient(derivative_.denominator(), entry.first)) return std::nullopt;
  }
  return result;
}

// The maps are the factors of base(x) − base(y) that have degree 1 in y.
std::vector<ModuleMap> Hermite::symmetries(const OreModule& polynomials) {
  std::vector<ModuleMap> maps;
  if (!term_.base.contains(x_) || powers_.size() < 2) return maps;
  const Symbol y("<y>");
  const RationalFunction base = term_.base.expand();
  const Factored difference((base - base.substitute(x_, y)).numerator());
  for (const auto& [factor, times] : difference.factors()) {
    if (factor.degree(y) != 1 || factor.degree(x_) != 1) continue;
    const RationalFunction map(-factor.coefficient(y, 0), factor.coefficient(y, 1));
    const std::optional<Factored> multiplier = map == x_ ? std::nullopt : multiplier_of(map);
    if (!multiplier) continue;
    std::vector<Vector> columns;
    for (const long power : powers_) {
      columns.push_back(reduce(pow(map, power) * multiplier->expand()));
      columns.back().resize(powers_.size());
    }
    maps.emplace_back(Unchecked{}, polynomials, polynomials,
                      Matrix::from_columns(powers_.size(), std::move(columns)),
                      x_.name() + " -> " + map.to_string());
  }
  return maps;
}

}  // namespace oremod::detail
