#include <oremod/modules/eigenspace.hpp>
#include <oremod/ore/euclid.hpp>

#include <support/checks.hpp>
#include <support/random.hpp>

namespace oremod::testing {
namespace {

TEST(OreModule, TheAnnihilatorOfASumIsTheLeastCommonLeftMultiple) {
  const Symbol n("n");
  for (const long seed : seeds(10)) {
    Random random(seed);
    const Ring ring = seed % 2 == 0 ? shift_ring() : differential_ring(n);
    const Operator a = random.op(ring, n, 2);
    const Operator b = random.op(ring, n, 2);
    const ModuleElement both = direct_sum({generic_solution(a), generic_solution(b)});
    EXPECT_EQ(annihilator(both), primitive_part(extended_gcrd(a, b).a_multiplier * a));
    EXPECT_TRUE(annihilator(both)(both).is_zero());
  }
}

TEST(OreModule, ASubmoduleAndItsQuotientGiveTheTwoFactors) {
  const Operator left = parse_operator("S^2-n");
  const Operator right = parse_operator("(n+1)*S-2");
  const ModuleElement one = generic_solution(left * right);
  const Submodule part = Submodule::generated_by(one.module(), {right(one)});
  EXPECT_EQ(part.dimension(), 2);
  EXPECT_FALSE(part.contains(one));
  EXPECT_EQ(annihilator(part.restrict(right(one))), left);
  const ModuleMap onto = quotient(one.module(), part);
  EXPECT_EQ(annihilator(onto(one)), right);
  EXPECT_EQ(kernel(onto).dimension(), 2);
}

TEST(OreModule, SquaresOfFibonacciNumbersComeFromATensorProduct) {
  const ModuleElement fibonacci = generic_solution(parse_operator("S^2-S-1"));
  EXPECT_EQ(annihilator(tensor_product(fibonacci, fibonacci)), parse_operator("S^3-2*S^2-2*S+1"));
  const Ring ring = differential_ring(Symbol("x"));
  const ModuleElement sine = generic_solution(parse_operator("D^2+1", ring));
  EXPECT_EQ(annihilator(tensor_product(sine, sine)), parse_operator("D^3+4*D", ring));
}

TEST(OreModule, TakesManyStepsAsItTakesOne) {
  for (const Ring& ring : {shift_ring(), shift_ring(Shift(Symbol("n"), Symbol("q")))}) {
    const RationalFunction x = ring.shift()->variable();
    const ModuleElement start =
        x * generic_solution(Operator(ring, {x + 2, 0, 0, 1 / (x + 3), 0, 0, 0, x}));
    ModuleElement element = start;
    for (std::size_t count = 0; count < 14; ++count, element = element.step())
      EXPECT_EQ(start.steps(count), element) << count;
  }
}

TEST(OreModule, SplitsIntoTheEigenspacesOfAMap) {
  const OreModule module(shift_ring(), matrix({{"n", "1"}, {"1", "n"}}));
  const std::vector<Eigenspace> parts =
      eigenspaces(module, {ModuleMap(module, module, matrix({{"0", "1"}, {"1", "0"}}))});
  ASSERT_EQ(parts.size(), 2);
  const ModuleElement e = module.basis_element(0);
  EXPECT_EQ(parts[0].inclusion()(parts[0].project(e)) + parts[1].inclusion()(parts[1].project(e)),
            e);
  EXPECT_EQ(annihilator(parts[0].project(e)) + annihilator(parts[1].project(e)),
            parse_operator("2*S-2*n"));
}

TEST(OreModule, RefusesWhatDoesNotFit) {
  const OreModule module(shift_ring(), matrix({{"n", "1"}, {"0", "1"}}));
  EXPECT_THROW(ModuleMap(module, module, matrix({{"0", "1"}, {"1", "0"}})), InputError);
  EXPECT_THROW(module.element({1}), InputError);
  EXPECT_THROW(module.zero() + generic_solution(parse_operator("S^2-1")), InputError);
  EXPECT_THROW(OreModule(shift_ring(), Matrix(1, 2)), InputError);
}

}  // namespace
}  // namespace oremod::testing
