// Creative telescoping for an integral, by Hermite reduction. For H = p(x,y)^(−1/2) with p
// squarefree in y, the multiples of H modulo derivatives in y are a module over ℚ(x)[D].
#include <iostream>

#include <oremod/modules/ore_module.hpp>

int main() {
  using namespace oremod;
  const Symbol x("x");
  const Symbol y("y");
  const RationalFunction p = RationalFunction::parse("y*(y-1)*(y-x)");
  const long degree = p.numerator().degree(y);
  const long rank = degree - 1;

  // Everything is (a polynomial of fewer than `size` terms)·H/p.
  const long size = 2 * degree - 1;
  const auto coefficients = [&](const RationalFunction& f) {
    Vector result;
    for (long i = 0; i < size; ++i)
      result.emplace_back(f.numerator().coefficient(y, i), f.denominator());
    return result;
  };
  const auto derivative = [&](long power, Symbol by) {
    const RationalFunction g = pow(RationalFunction(y), power);
    return g.derivative(by) * p - g * p.derivative(by) / 2;
  };

  // Hermite's step writes it as Σ cᵢ·yⁱ·H plus the derivative of a polynomial times H.
  std::vector<Vector> ansatz;
  for (long i = 0; i < rank; ++i) ansatz.push_back(coefficients(pow(RationalFunction(y), i) * p));
  for (long i = 0; i < degree; ++i) ansatz.push_back(coefficients(derivative(i, y)));
  std::vector<Vector> connection;
  for (long i = 0; i < rank; ++i) {
    connection.push_back(
        solve(Matrix::from_columns(size, ansatz), coefficients(derivative(i, x))).value());
    connection.back().resize(rank);
  }

  const OreModule module(differential_ring(x), Matrix::from_columns(rank, connection));
  const Operator telescoper = annihilator(module.basis_element(0));
  std::cout << telescoper.to_string() << "\n";
  // Legendre's equation for the periods of an elliptic curve.
  return telescoper == parse_operator("4*x*(x-1)*D^2+4*(2*x-1)*D+1", module.ring()) ? 0 : 1;
}
