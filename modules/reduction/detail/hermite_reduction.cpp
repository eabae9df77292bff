// Hermite reduction for hyperexponential terms (Bostan, Chen, Chyzak, Li and Xin, ISSAC 2013;
// Bostan, Dumont and Salvy, ISSAC 2016).

#include <algorithm>

#include <oremod/modules/reduction/detail/block_reduction.hpp>
#include <oremod/modules/reduction/detail/reduction.hpp>
#include <oremod/ore/arith/detail/limits.hpp>

namespace oremod::detail {

namespace {

/// The rational factor of H that the integer residues of H′/H stand for.
Factored differential_shell(const RationalFunction& derivative, Symbol x, Factorer& factorer) {
  Factored shell;
  for (const auto& [prime, order] : factorer(derivative.denominator()).factors()) {
    if (order > 1 || !prime.contains(x)) continue;
    const RationalFunction below = remainder(derivative.denominator().derivative(x), prime, x);
    const RationalFunction residue = remainder(derivative.numerator(), prime, x) / below;
    if (const std::optional<Integer> whole = residue.as_integer())
      shell *= Factored::of_irreducible(prime, enforce(exponent_limit, *whole));
  }
  return shell;
}

RationalFunction without_shell(RationalFunction derivative, const Factored& shell, Symbol x) {
  for (const auto& [prime, exponent] : shell.factors())
    derivative -= RationalFunction(prime.derivative(x) * exponent, prime);
  return derivative;
}

/// With H′/H = U/V, the derivative of g·V·H is (V·g′ + (V′ + U)·g)·H. The basis has powers of x,
/// and simple poles at the primes where H is regular and not 0.
class HermiteReduction : public BlockReduction {
 public:
  HermiteReduction(const RationalFunction& derivative, Symbol x, Factorer& factorer)
      : factorer_(factorer),
        x_(x),
        shell_(differential_shell(derivative, x, factorer)),
        kernel_(without_shell(derivative, shell_, x)),
        singular_(pow(factorer(kernel_.denominator()), -1).poles(x)),
        polynomials_(kernel_.denominator(),
                     -kernel_.denominator().derivative(x) - kernel_.numerator(),
                     differential_ring(x)) {
    for (const long exponent : polynomials_.exponents()) index_of(x, exponent, {}, shell_);
  }

  std::vector<Result> reduce(const std::vector<Vector>& batch, bool with_certificates) override {
    std::vector<Result> results;
    results.reserve(batch.size());
    for (const Vector& f : batch)
      results.push_back(reduce_one(f[0] * shell_.expand(), with_certificates));
    return results;
  }

  std::vector<Vector> constants() override {
    if (!kernel_.is_zero()) return {};
    return {{pow(shell_, -1).expand()}};
  }

 private:
  // f is kept as top/(scale·poles). With v a multiple of every prime, the derivative of c·v·H/poles
  // is (c′·v + c·w)·H/poles, and one c makes a prime cancel.
  Result reduce_one(const RationalFunction& f, bool with_certificate) {
    const Factored given = pow(factorer_(f.denominator()), -1).poles(x_);
    enforce(degree_limit, f.numerator().degree(x_));
    Polynomial top = f.numerator();
    Polynomial scale = f.denominator() / given.expand().numerator();
    Polynomial simple = 1;
    for (const auto& [prime, order] : given.factors()) {
      enforce(distance_limit, order * prime.degree(x_));
      if (singular_.exponent_of(prime) == 0) simple *= prime;
    }
    const Polynomial v = kernel_.denominator() * simple;
    Polynomial w = v.derivative(x_) + kernel_.numerator() * simple;
    for (const auto& [prime, order] : given.factors())
      w -= prime.derivative(x_) * (v / prime) * order;

    Certificate certificate;
    Factored poles = given;
    for (const auto& [prime, order] : given.factors()) {
      for (long left = order; left > (singular_.exponent_of(prime) == 0 ? 1 : 0); --left) {
        checkpoint();
        const RationalFunction c =
            remainder(remainder(top, prime, x_) * inverse_at(w, prime), prime, x_);
        if (with_certificate) certificate += Certificate(c * v / scale, pow(poles * shell_, -1));
        const Polynomial& g = c.numerator();
        top = (top * c.denominator() - g.derivative(x_) * v - g * w) / prime;
        scale *= c.denominator();
        w += prime.derivative(x_) * (v / prime);
        poles /= Factored::of_irreducible(prime);
      }
    }

    Result result;
    RationalFunction rest(top, scale);
    for (const auto& [prime, order] : poles.factors()) {
      const Polynomial others = simple / prime;
      const RationalFunction digit =
          remainder(remainder(rest, prime, x_) * inverse_at(others, prime), prime, x_);
      rest -= digit * others;
      for (auto& [power, pole, c] : PolarPart{prime, 1, digit}.terms(x_))
        result.coordinates[index_of(x_, power, pole, shell_)] = std::move(c);
    }
    const PolynomialReducer::Result reduced = polynomials_.reduce(rest / simple);
    for (long i = 0; i < std::ssize(reduced.coordinates); ++i) {
      if (!reduced.coordinates[i].is_zero()) result.coordinates[i] = reduced.coordinates[i];
    }
    if (with_certificate)
      result.certificate = {certificate +=
                            Certificate(reduced.preimage * kernel_.denominator(), pow(shell_, -1))};
    return result;
  }

  RationalFunction inverse_at(const Polynomial& p, const Polynomial& prime) {
    const RationalFunction local = remainder(p, prime, x_);
    RationalFunction& inverse = inverses_[{prime, local.numerator()}];
    if (inverse.is_zero()) inverse = inverse_modulo(local.numerator(), prime, x_);
    return inverse * local.denominator();
  }

  Factorer& factorer_;
  Symbol x_;
  Factored shell_;
  RationalFunction kernel_;
  Factored singular_;
  PolynomialReducer polynomials_;
  std::map<std::pair<Polynomial, Polynomial>, RationalFunction> inverses_;
};

}  // namespace

std::unique_ptr<BlockReduction> hermite_reduction(const RationalFunction& derivative, Symbol x,
                                                  Factorer& factorer) {
  enforce(polynomial_part_limit,
          std::max(derivative.numerator().degree(x), derivative.denominator().degree(x) - 1));
  return std::make_unique<HermiteReduction>(derivative, x, factorer);
}

}  // namespace oremod::detail
