#include <oremod/ore/euclid.hpp>
#include <oremod/ore/modular_function.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

template <Field F>
void expect_ring_laws(const OreOperator<F>& a, const OreOperator<F>& b, const OreOperator<F>& c) {
  EXPECT_EQ((a * b) * c, a * (b * c));
  EXPECT_EQ(a * (b + c), a * b + a * c);
  EXPECT_EQ((a + b) * c, a * c + b * c);
  const F& f = c.leading_coefficient();
  EXPECT_TRUE((a * b)(f) == a(b(f)));
  const OreRing<F> other = adjoint_ring(a.ring());
  EXPECT_EQ(adjoint(a * b, other), adjoint(b, other) * adjoint(a, other));
  EXPECT_EQ(adjoint(adjoint(a, other), a.ring()), a);
}

template <Field F>
void expect_euclid(const OreOperator<F>& a, const OreOperator<F>& b, const OreOperator<F>& c) {
  const Division<F> right = right_divide(a * a, b);
  EXPECT_EQ(right.quotient * b + right.remainder, a * a);
  EXPECT_LT(right.remainder.order(), b.order());
  const Division<F> left = left_divide(a * a, b);
  EXPECT_EQ(b * left.quotient + left.remainder, a * a);
  EXPECT_LT(left.remainder.order(), b.order());

  const Bezout<F> bezout = extended_gcrd(a * c, b * c);
  EXPECT_EQ(bezout.u * a * c + bezout.v * b * c, bezout.gcrd);
  EXPECT_EQ(bezout.gcrd, gcrd(a * c, b * c));
  EXPECT_TRUE(right_divide(bezout.gcrd, c).remainder.is_zero());
  const OreOperator<F> multiple = lclm(a * c, b * c);
  EXPECT_EQ(multiple.order() + bezout.gcrd.order(), (a * c).order() + (b * c).order());
  for (const OreOperator<F>& each : {a * c, b * c}) {
    EXPECT_TRUE(right_divide(each, bezout.gcrd).remainder.is_zero());
    EXPECT_TRUE(right_divide(multiple, each).remainder.is_zero());
  }
}

TEST(OreOperator, ObeysItsLawsOverTheRationals) {
  const Symbol n("n");
  for (const auto& [ring, x] : {std::pair(shift_ring(), n),
                                {q_ring(), q_ring().shift()->variable()},
                                {differential_ring(n), n}}) {
    for (const long seed : seeds(12)) {
      SCOPED_TRACE(seed);
      Random random(seed);
      const Operator a = random.op(ring, x, 2) +
                         Operator(ring, {seed % 3 == 0 ? RationalFunction(Symbol("a")) : 0});
      const Operator b = random.op(ring, x, 1);
      const Operator c = random.op(ring, x, 1);
      expect_ring_laws(a, b, c);
      expect_euclid(a, b, c);
      EXPECT_EQ(parse_operator(a.to_string(), ring), a);
    }
  }
}

TEST(OreOperator, ObeysItsLawsModuloAPrime) {
  const Symbol n("n");
  constexpr std::uint64_t prime = 1'000'003;
  for (const auto& ring : {modular_shift_ring(n, prime), modular_q_shift_ring(n, 5, prime),
                           modular_differential_ring(n, prime)}) {
    for (const long seed : seeds(12)) {
      Random random(seed);
      std::vector<OreOperator<ModularFunction>> ops;
      for (const long order : {3, 2, 1}) {
        std::vector<ModularFunction> coefficients;
        for (long i = 0; i <= order; ++i) coefficients.emplace_back(random.function(n), n, prime);
        ops.emplace_back(ring, coefficients);
      }
      expect_ring_laws(ops[0], ops[1], ops[2]);
      expect_euclid(ops[0], ops[1], ops[2]);
    }
  }
}

TEST(OreOperator, CommutesAsItsRingSays) {
  EXPECT_EQ(parse_operator("S*n"), parse_operator("(n+1)*S"));
  EXPECT_EQ(parse_operator("S*q^n", q_ring()), parse_operator("q^(n+1)*S", q_ring()));
  const Ring ring = differential_ring(Symbol("x"));
  EXPECT_EQ(parse_operator("D*x", ring), parse_operator("x*D+1", ring));
}

TEST(OreOperator, RefusesWhatIsNoOperator) {
  EXPECT_THROW(parse_operator("1/S"), InputError);
  EXPECT_THROW(parse_operator("S^n"), InputError);
  EXPECT_THROW(parse_operator("S^100000"), LimitExceeded);
  EXPECT_THROW(parse_operator("S") * parse_operator("S", q_ring()), InputError);
  EXPECT_THROW(right_divide(parse_operator("S"), parse_operator("0")), InputError);
}

TEST(OreOperator, HasAPrimitivePart) {
  EXPECT_EQ(primitive("-2*n/(n+1)*S+4*n^2"), parse_operator("S-2*n*(n+1)"));
}

}  // namespace
}  // namespace oremod::testing
