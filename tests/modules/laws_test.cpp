// The laws of rings and modules, over random rings of every kind.
#include <gtest/gtest.h>

#include <set>

#include <oremod/modules/eigenspace.hpp>
#include <oremod/modules/reduction/quotient.hpp>
#include <oremod/modules/relations.hpp>
#include <oremod/ore/euclid.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

struct RandomRing {
  Ring ring;
  /// The symbol that it moves.
  Symbol moved;
};

RandomRing ring_of_kind(long kind, Symbol x, Random& random) {
  const RationalFunction image =
      kind == 3 ? random.between(1, 3) * RationalFunction(x) + random.between(1, 3)
                : x / (RationalFunction(x) + 1);
  const auto sigma = [=](const RationalFunction& f) { return f.substitute(x, image); };
  const RationalFunction speed = random.function(x);
  switch (kind) {
    case 0:
      return {shift(x), x};
    case 1:
      return {shift(x, Symbol("q")), Symbol::power(Symbol("q"), x)};
    case 2:
      return {derivation(x), x};
    case 3:
    case 4:
      return {Ring({"M", 1, sigma}), x};
    case 5:
      return {Ring({"T", 1, nullptr, nullptr,
                    [=](const RationalFunction& f) { return speed * f.derivative(x); }}),
              x};
    default:
      return {Ring({"J", 1, sigma, nullptr,
                    [=](const RationalFunction& f) { return speed * (sigma(f) - f); }}),
              x};
  }
}

constexpr long kind_count = 7;

RationalFunction pairing(const ModuleElement& a, const ModuleElement& b) {
  return (Matrix::from_rows({a.coordinates()}) * b.coordinates())[0];
}

void expect_product_laws(const Ring& ring, const ModuleElement& u, const ModuleElement& v) {
  const auto expect_rule = [&](const auto& product) {
    const Vector left = product(u.step(), ring.has_delta() ? v : v.step()).coordinates();
    const ModuleElement whole = product(u, v);
    EXPECT_EQ(whole.step() - whole.module().element(left),
              ring.has_delta() ? whole.module().element(product(u, v.step()).coordinates())
                               : whole.module().zero());
  };
  expect_rule([](const ModuleElement& a, const ModuleElement& b) { return tensor_product(a, b); });
  expect_rule([](const ModuleElement& a, const ModuleElement& b) {
    return symmetric_product({a, b});
  });
  expect_rule([](const ModuleElement& a, const ModuleElement& b) {
    return exterior_product({a, b});
  });
  EXPECT_TRUE(exterior_product({u, u}).is_zero());

  const ModuleElement form = dual(u.module()).element(v.coordinates());
  if (ring.has_delta()) {
    EXPECT_EQ(ring.delta(pairing(form, u)), pairing(form.step(), u) + pairing(form, u.step()));
  } else {
    EXPECT_EQ(ring.sigma(pairing(form, u)), pairing(form.step(), u.step()));
  }

  // The swap splits M ⊗ M into its symmetric and its exterior square.
  const ModuleElement square = tensor_product(u, u);
  const Matrix swap = Matrix::identity(4).rows({0, 2, 1, 3});
  std::set<std::size_t> dimensions;
  for (const Eigenspace& part :
       eigenspaces(square.module(), {ModuleMap(square.module(), square.module(), swap)}))
    dimensions.insert(part.dimension());
  EXPECT_EQ(dimensions, (std::set{exterior_power(u.module(), 2).dimension(),
                                  symmetric_power(u.module(), 2).dimension()}));
  EXPECT_EQ(annihilator(square), annihilator(symmetric_product({u, u})));
}

TEST(Laws, HoldOverRandomRingsOfEveryKind) {
  for (const long seed : seeds(2 * kind_count)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto [ring, x] = ring_of_kind(seed % kind_count, Symbol("x"), random);
    const Operator a = random.op(ring, x, 2);
    const Operator b = random.op(ring, x, 1);
    const Operator c = random.op(ring, x, 1);
    EXPECT_EQ((a * b) * c, a * (b * c));
    EXPECT_EQ(a * (b + c), a * b + a * c);
    EXPECT_EQ(lclm(a, b), lclm<RationalFunction>(a, b));  // the modular path against Euclid's

    const ModuleElement u = generic_solution(a);
    const ModuleElement v = b(u);
    EXPECT_EQ((c * b)(u), c(v));
    EXPECT_EQ(annihilator(u), primitive_part(a));
    EXPECT_TRUE(annihilator(v)(v).is_zero());
    EXPECT_EQ(annihilator(direct_sum({u, generic_solution(b)})).monic(),
              lclm<RationalFunction>(a, b));

    const ModuleElement w = generic_solution(a * b);
    const Submodule part = Submodule::generated_by(w.module(), {b(w)});
    EXPECT_EQ(annihilator(part.restrict(b(w))), primitive_part(a));
    EXPECT_EQ(annihilator(quotient(w.module(), part)(w)), primitive_part(b));
    if (!ring.has_delta() || !ring.definition().sigma) expect_product_laws(ring, u, v);
  }
}

/// A module in x times one in y, on another basis.
ModuleElement in_two_variables(const RandomRing& x, const RandomRing& y, Random& random) {
  const auto constant = [](const Ring& ring, std::size_t size) {
    return ring.has_delta() ? Matrix(size, size) : Matrix::identity(size);
  };
  const Matrix a = generic_solution(random.op(x.ring, x.moved, 2)).module().connection();
  const Matrix b = generic_solution(random.op(y.ring, y.moved, 1)).module().connection();
  const std::vector<Ring> rings{x.ring, y.ring};
  const OreModule product = tensor_product(OreModule(rings, {a, constant(y.ring, 2)}),
                                           OreModule(rings, {constant(x.ring, 1), b}));
  return product.element({RationalFunction(x.moved) * y.moved + 1, y.moved});
}

TEST(Laws, HoldForSeveralOperators) {
  for (const long seed : seeds(12)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const RandomRing x = ring_of_kind(random.between(0, 5), Symbol("x"), random);
    const RandomRing y = ring_of_kind(seed % 3, Symbol("y"), random);
    const ModuleElement f = in_two_variables(x, y, random);
    EXPECT_EQ(f.step_in(x.ring).step_in(y.ring), f.step_in(y.ring).step_in(x.ring));

    const GroebnerBasis basis = relations(f);
    EXPECT_EQ(basis.staircase.size(), Submodule::generated_by(f.module(), {f}).dimension());
    for (const Relation& relation : basis.relations) EXPECT_TRUE(relation(f).is_zero());

    const Quotient summed(f, Symbol("y"));
    EXPECT_TRUE(summed(summed.difference(f)).is_zero());
    EXPECT_EQ(summed(f.step_in(x.ring)), summed(f).step());
    const ModuleElement image = annihilator(summed(f))(f);
    EXPECT_EQ(summed.difference(summed.certificate(image)), image);
  }
}

TEST(Laws, OperatorsMustCommute) {
  const std::vector<Ring> rings{shift(Symbol("n")), derivation(Symbol("x"))};
  EXPECT_EQ(OreModule(rings, {matrix({{"x"}}), matrix({{"n/x"}})}).dimension(), 1);
  EXPECT_THROW(OreModule(rings, {matrix({{"x"}}), matrix({{"1/x"}})}), InputError);
  EXPECT_THROW(OreModule({rings[0], rings[0]}, {matrix({{"1"}}), matrix({{"1"}})}), InputError);
}

TEST(Laws, ARingRefusesWhatItCannotMove) {
  const Ring derivative = differential_ring(Symbol("x"));
  EXPECT_EQ(derivative.kind(), RingKind::derivative);
  EXPECT_THROW(derivative.delta(function("x^a")), Unsupported);
  EXPECT_THROW(shift_ring().sigma(function("q^n")), Unsupported);
  EXPECT_THROW(Operator(q_ring(), {function("n")}), Unsupported);
  EXPECT_THROW(OreModule(derivative, matrix({{"a^x"}})), Unsupported);
  EXPECT_EQ(shift_ring().sigma(function("q^m*n")), function("q^m*(n+1)"));
}

TEST(Substitution, GivesThePublishedOperators) {
  const Symbol n("n");
  const Symbol k("k");
  const Symbol x("x");
  const std::vector<Ring> both{shift(n), shift(k)};
  const ModuleElement binomial =
      OreModule(both, {matrix({{"(n+1)/(n-k+1)"}}), matrix({{"(n-k)/(k+1)"}})}).basis_element(0);
  const auto along_n = [&](const char* top, const char* bottom) {
    return annihilator(
        substitute(binomial, {{n, function(top)}, {k, function(bottom)}}, {shift_ring()}));
  };
  EXPECT_EQ(along_n("2*n", "n"), primitive("(n+1)*S-4*n-2"));
  EXPECT_EQ(along_n("a-n", "b"), primitive("(a-n)*S-(a-n-b)"));

  const Ring ring = differential_ring(x);
  const ModuleElement exponential = generic_solution(parse_operator("D-a", ring));
  EXPECT_EQ(annihilator(substitute(exponential, {{x, function("1/x")}}, {ring})),
            primitive("x^2*D+a", ring));
  EXPECT_THROW(substitute(exponential, {{Symbol("a"), x}}, {ring}), Unsupported);
  EXPECT_THROW(along_n("n^2", "n"), Unsupported);
  EXPECT_EQ(annihilator(substitute(generic_solution(primitive("S-q^n", q_ring())),
                                   {{n, function("2*n")}}, {q_ring()})),
            primitive("S-q*q^(4*n)", q_ring()));
}

}  // namespace
}  // namespace oremod::testing
