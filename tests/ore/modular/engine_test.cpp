#include <oremod/ore/detail/relation.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/modular/detail/lane_field.hpp>
#include <oremod/ore/modular/detail/node_tree.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/ore/modular/detail/remaindering.hpp>
#include <oremod/ore/modular/detail/residual.hpp>
#include <oremod/ore/modular/detail/run_values.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

using detail::Lanes;

/// The least primes that a kernel must take, which leave its sums the least room.
detail::Words least_primes() {
  detail::Words primes;
  for (detail::Word p = (1UL << detail::prime_bits) - (1UL << detail::deficit_bits) + 1;
       primes.size() < detail::lane_count; p += detail::unity_order) {
    if (detail::is_prime(p)) primes.push_back(p);
  }
  return primes;
}

TEST(Kernels, AllAgreeWithIntegerArithmetic) {
  detail::Words primes = least_primes();
  std::ranges::copy(detail::PrimeSupply().next(4), primes.begin());
  for (const detail::Kernel* kernel : detail::available_kernels()) {
    SCOPED_TRACE(kernel->name);
    const detail::LaneField field(primes, *kernel);
    Random random(1);
    for (const std::size_t terms : {1, 7, 2048, 5000}) {
      // The largest residues test the accumulators' headroom.
      const Lanes largest = field.subtract(
          Lanes{}, kernel->in_doubles ? field.one() : Lanes{{1, 1, 1, 1, 1, 1, 1, 1}});
      detail::LaneVector a;
      detail::LaneVector b;
      for (std::size_t t = 0; t < terms; ++t) {
        const Integer number = (Integer(random.between(-99, 99)) << random.between(0, 400)) + t;
        detail::Digits digits;
        digits.push_back(number);
        a.push_back(terms == 2048 ? largest : field.from_integers(digits)[0]);
        Lanes plain = a.back();
        field.to_residues({&plain, 1});
        EXPECT_TRUE(terms == 2048 || (number - plain.at[t % 8]) % primes[t % 8] == 0);
        b.push_back(terms == 2048 ? largest : field.random());
      }
      detail::LaneVector results(3, a[0]);
      field.dot(results.data(), {a.data(), 1}, {b.data(), 1}, terms, 1);
      field.subtract_multiple(&results[1], a.data(), b[0], &a.back(), 1);
      results[2] = b[0];
      field.invert({&results[2], 1});
      for (detail::LaneVector* each : {&a, &b, &results}) field.to_residues(*each);
      for (std::size_t lane = 0; lane < detail::lane_count; ++lane) {
        Integer total;
        for (std::size_t t = 0; t < terms; ++t) total += Integer(a[t].at[lane]) * b[t].at[lane];
        const Integer prime = primes[lane];
        EXPECT_EQ(total % prime, results[0].at[lane]);
        EXPECT_EQ((Integer(b[0].at[lane]) * a.back().at[lane] + results[1].at[lane]) % prime,
                  a[0].at[lane]);
        EXPECT_EQ(Integer(b[0].at[lane]) * results[2].at[lane] % prime, 1);
      }
    }
  }
}

/// By Horner's rule on integers, in each lane.
void expect_values(const detail::LaneField& field, detail::LaneVector f, detail::LaneVector points,
                   detail::LaneVector values) {
  for (detail::LaneVector* each : {&f, &points, &values}) field.to_residues(*each);
  ASSERT_EQ(values.size(), points.size());
  for (std::size_t t = 0; t < points.size(); ++t) {
    const std::size_t lane = t % detail::lane_count;
    __uint128_t total = 0;
    for (auto c = f.rbegin(); c != f.rend(); ++c)
      total = (total * points[t].at[lane] + c->at[lane]) % field.prime(lane);
    ASSERT_EQ(static_cast<std::uint64_t>(total), values[t].at[lane]) << f.size() << " at " << t;
  }
}

detail::LaneVector random_lanes(const detail::LaneField& field, std::size_t count) {
  detail::LaneVector result(count);
  for (Lanes& each : result) each = field.random();
  return result;
}

TEST(RunValues, AgreeWithHornersRuleByEveryMethod) {
  for (const detail::Kernel* kernel : detail::available_kernels()) {
    SCOPED_TRACE(kernel->name);
    const detail::LaneField field(least_primes(), *kernel);
    for (const std::size_t count : {1, 30, 431, 650}) {
      std::vector<detail::LaneVector> all;
      for (const std::size_t length : {0, 1, 2, 17, 399, 400, 513, 700})
        all.push_back(random_lanes(field, length));
      const detail::Step distance{field.from_word(count % 7)};
      const detail::LaneVector points = field.progression(field.random(), distance, count);
      detail::RunValues run(field, {all.begin(), all.end()}, points, distance);
      detail::LaneVector values(all.size() * count);
      for (std::size_t end = count, step = 1; end > 0; step += 5) {
        const std::size_t taken = std::min(end, step);
        run.take(&values[end -= taken], count, taken);
      }
      for (std::size_t i = 0; i < all.size(); ++i)
        expect_values(field, all[i], points, {&values[i * count], &values[i * count] + count});
    }
  }
}

TEST(NodeTree, InterpolatesAtEveryShapeOfTree) {
  for (const detail::Kernel* kernel : detail::available_kernels()) {
    SCOPED_TRACE(kernel->name);
    const detail::LaneField field(least_primes(), *kernel);
    for (const std::size_t count : {1, 5, 32, 33, 64, 131, 256, 421}) {
      const Lanes step = field.from_word(count % 3 + 1);
      const detail::LaneVector points = field.progression(field.random(), {step}, count);
      std::vector<detail::LaneVector> values(7);
      for (detail::LaneVector& each : values) each = random_lanes(field, count);
      std::vector<detail::LaneVector> found = values;
      detail::NodeTree(field, points[0], step, count).interpolate({found.begin(), found.end()});
      for (std::size_t i = 0; i < values.size(); ++i)
        expect_values(field, found[i], points, values[i]);
    }
  }
}

TEST(Remaindering, RecoversIntegersUpToHalfTheModulus) {
  for (const detail::Kernel* kernel : detail::available_kernels()) {
    for (const std::size_t count : {1, 2, 7, 8, 9, 256, 600}) {
      const detail::Words primes = detail::PrimeSupply().next(count);
      Integer modulus = 1;
      for (const detail::Word p : primes) modulus *= p;
      const Integer half = modulus / 2;
      const std::vector<Integer> wanted{0, 1, -1, half, -half, half / 3, -half / 1'001, sqrt(half)};
      std::vector<detail::Words> residues;
      std::vector<const detail::Word*> columns;
      for (const detail::Word p : primes) {
        const detail::PrimeField field(p);
        detail::Words& own = residues.emplace_back();
        for (const Integer& x : wanted) own.push_back(field.divide(field.reduce(x), 5));
        columns.push_back(own.data());
      }
      EXPECT_EQ(
          detail::Remaindering(primes, detail::Words(count, 5), *kernel)(columns, wanted.size()),
          wanted)
          << kernel->name << " with " << count;
    }
  }
}

TEST(CyclicRelation, IsTheSameModuloPrimesAndExactly) {
  for (const long seed : seeds(24)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Ring ring = seed % 3 == 0 ? q_ring() : shift_ring();
    const Symbol x = ring.shift()->variable();
    const std::size_t size = random.between(2, 3);
    Matrix connection(size, size);
    Vector v;
    for (std::size_t i = 0; i < size; ++i) {
      v.push_back(random.function(x));
      for (std::size_t j = 0; j < size; ++j)
        connection(i, j) = random.one_in(4) ? 0 : random.function(x);
    }
    if (seed % 2 == 0)
      connection(0, 1) += RationalFunction(Symbol("a")) * random.between(1, 1'000'000'000);
    EXPECT_EQ(detail::cyclic_relation(ring, connection, v, detail::Arithmetic::modular),
              detail::cyclic_relation(ring, connection, v, detail::Arithmetic::exact));
  }
}

TEST(Residual, ProvesARelationAndNoticesDamageThatMostValuesHide) {
  const Shift sigma(Symbol("n"));
  const Matrix connection =
      matrix({{"n+1", "2", "1/(n+2)"}, {"3", "n/(n+2)", "0"}, {"n-5", "1", "7"}});
  const Vector v{1, function("n/(2*n+1)"), 0};
  Vector c = detail::cyclic_relation(shift_ring(), connection, v, detail::Arithmetic::exact)
                 .coefficients();
  EXPECT_EQ(detail::is_relation_by_values(c, connection, v, sigma), true);
  RationalFunction hidden = 1;
  for (long root = 0; root < 150; ++root) hidden *= RationalFunction(sigma.variable()) - root;
  c[1] += hidden;
  EXPECT_EQ(detail::is_relation_by_values(c, connection, v, sigma), false);

  const Matrix with_parameter = matrix({{"n+a", "2", "1"}, {"3", "n*a", "0"}, {"n-5", "1", "a"}});
  const Vector first = detail::unit_vector(3, 0);
  c = detail::cyclic_relation(shift_ring(), with_parameter, first, detail::Arithmetic::exact)
          .coefficients();
  EXPECT_EQ(detail::is_relation_by_values(c, with_parameter, first, sigma), true);
  c[0] += hidden.substitute(sigma.variable(), Symbol("a"));
  EXPECT_EQ(detail::is_relation_by_values(c, with_parameter, first, sigma), false);
}

TEST(Residual, ProvesQRelationsAndImages) {
  const Shift sigma(Symbol("n"), Symbol("q"));
  const RationalFunction x = sigma.variable();
  const RationalFunction q = Symbol("q");
  const Matrix connection = Matrix::from_rows(
      {{x + q, 2, 1 / (x - q), q}, {0, x / q, 3, 1}, {0, 1, q * x, x * x}, {0, x + 1, 0, 7}});
  const Vector v{1, 1 / (q * x + 1), 0, 0};
  auto [op, image] = detail::cyclic_relation_modulo(shift_ring(sigma), connection, v, 1);
  Vector c = op.coefficients();
  EXPECT_EQ(detail::is_relation_by_values(c, connection, v, sigma, image), true);
  EXPECT_EQ(detail::is_relation_by_values(c, connection, v, sigma), false);
  c[2] += pow(x * q, 3);
  EXPECT_EQ(detail::is_relation_by_values(c, connection, v, sigma, image), false);
}

TEST(FirstRelation, FindsAPlantedOneOnLargeGrids) {
  const Shift n(Symbol("n"));
  const Shift q_n(Symbol("n"), Symbol("q"));
  const RationalFunction x = q_n.variable();
  const RationalFunction q = Symbol("q");
  const std::vector<std::pair<Shift, Vector>> cases{
      {n,
       {function("(n+a+2*b+1)^12*(c+3)^9"), function("(n-b)^11*(c-1)^10+a"),
        function("(n+a)^12*c^7+1")}},
      {q_n,
       {pow(x * pow(q, 3) + q + 1, 40), pow(x - pow(q, 2), 41) + 7, pow(x, 30) * pow(q, 130) + 1}}};
  for (const auto& [sigma, c] : cases) {
    // Cramer's rule brings in the determinant, whose factor in two symbols must be found.
    const RationalFunction extra = sigma.q() ? x + 5 : function("3*n+a-b+7");
    const Vector first{extra * c[2], 0};
    const Vector second{c[2], c[2]};
    const Vector third{-c[0] * extra - c[1], -c[1]};
    EXPECT_TRUE(
        detail::first_relation({first, second, third}, sigma, detail::Arithmetic::modular) == c);
  }
}

TEST(AllRelations, EndAtEachDependentVector) {
  const RationalFunction n = Symbol("n");
  const Vector u{n, 1, 0};
  const Vector v{1, n + 1, 2};
  const Vector w{0, 3, 1 / n};
  const Vector mixed = Matrix::from_columns(3, {u, v, w}) * Vector{n, n + 2, 1 / (n - 1)};
  const std::vector<Vector> expected{
      {0, 1, 0, 0, 0, 0}, {0, 0, -n, 0, 1, 0}, {n - n * n, 0, (1 - n) * (n + 2), -1, 0, n - 1}};
  EXPECT_EQ(detail::all_relations({u, Vector(3), v, w, detail::scaled(n, v), mixed}), expected);
  EXPECT_TRUE(detail::all_relations({u, v, w}).empty());
}

TEST(Reconstruct, FindsAVectorFromMultiplesOfItsValues) {
  const Vector wanted{function("123456789012345678901234567890*a^3*b-7"), 0, function("a*b^2+5*b")};
  const std::vector<Polynomial> found =
      detail::reconstruct({Symbol("a"), Symbol("b")}, [&](detail::RandomPoint& point) {
        detail::Words values;
        for (const RationalFunction& f : wanted)
          values.push_back(point.value(f * function("(a+b+1)/(a-3)")));
        return values;
      });
  EXPECT_EQ(Vector(found.begin(), found.end()), wanted);
}

TEST(IntegerRoots, AreFoundWhateverTheirSize) {
  const Shift n(Symbol("n"));
  const auto roots = [](const std::string& text, const Shift& sigma) {
    return detail::integer_roots(function(text).numerator(), sigma);
  };
  EXPECT_EQ(roots("(n+3)*(n-7)^2*(2*n-1)*(n^2+1)*(n-a)", n), (std::vector<Integer>{-3, 7}));
  EXPECT_EQ(roots("(n-2^100)*(n-1)", n), (std::vector<Integer>{1, Integer(1) << 100}));
  EXPECT_EQ(roots("(q^n-q^3)*(q^(n+2)-1)*(q^n+1)*(q^n-a)", *q_ring().shift()),
            (std::vector<Integer>{-2, 3}));
}

}  // namespace
}  // namespace oremod::testing
