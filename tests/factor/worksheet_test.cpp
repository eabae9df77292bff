// Mark van Hoeij's worksheet on submodules, through the public interface.
#include <oremod/factor/factor.hpp>
#include <oremod/factor/right_factor.hpp>
#include <oremod/factor/symmetry.hpp>
#include <oremod/telescoping/telescope.hpp>

#include <support/checks.hpp>

namespace oremod::testing {
namespace {

/// The classes of first·uⁱ·binomial(n,k)ˢ, with u = k(n−k).
std::vector<ModuleElement> powers_of_u(const TelescopingModule& module, const std::string& first,
                                       long s, long count) {
  std::vector<ModuleElement> result;
  for (long i = 0; i < count; ++i) {
    result.push_back(module.class_of(Term::parse(first + "*(k*(n-k))^" + std::to_string(i) +
                                                 "*binomial(n,k)^" + std::to_string(s))));
  }
  return result;
}

TEST(Worksheet, FindsTheFactorsAndTheirCharacteristicPolynomials) {
  const Term term = Term::parse("binomial(n,k)^7/(2*n+3*k)");
  const TelescopingModule module(term);
  const PolynomialSubmodule& polynomials = module.polynomial_submodule();
  const ModuleElement h = module.class_of(term);
  const Operator right = annihilator(quotient(module, polynomials)(h));
  EXPECT_EQ(polynomials.dimension(), 7);
  EXPECT_EQ(right, parse_operator("78125*((5*n+12)*(5*n+9)*(5*n+6)*(5*n+3))^7*S^3-1338925209984*(("
                                  "n+2)*(n+1)*n*(2*n+3))^7"));
  EXPECT_EQ(right_factor(module, h).expand(), right);

  std::map<long, Operator> characteristic;
  for (const Eigenspace& part : eigenspaces(polynomials, automorphisms(polynomials))) {
    const Operator left = annihilator(part.project(right(h)));
    characteristic.emplace(left.order(), Operator(left.ring(), characteristic_polynomial(left)));
  }
  EXPECT_EQ(characteristic.at(4), parse_operator("(S-128)*(S^3+57*S^2-289*S-1)"));
  EXPECT_EQ(characteristic.at(3), parse_operator("S^3+57*S^2-289*S-1"));
  const FactoredOperator tree = factored_telescoper(module, h);
  EXPECT_EQ(tree.order(), 10);
  EXPECT_EQ(tree.expand(), annihilator(h));
}

TEST(Worksheet, HasThePrintedMatrices) {
  const TelescopingModule module(Term::parse("binomial(n,k)^7"));
  EXPECT_EQ(connection_on(powers_of_u(module, "1", 7, 4)),
            matrix({{"(1717n^6+1293n^5+730n^4+306n^3+93n^2+19n+2)/(n+1)^6",
                     "(462n^5+330n^4+165n^3+55n^2+11n+1)*n/(n+1)^4",
                     "(126n^4+84n^3+36n^2+9n+1)*n^2/(n+1)^2", "(35n^3+21n^2+7n+1)*n^3"},
                    {"-14(643n^4+355n^3+138n^2+34n+4)/(n+1)^6",
                     "-(2441n^4+1315n^3+485n^2+111n+12)/(n+1)^4",
                     "-(672n^4+348n^3+117n^2+23n+2)/(n+1)^2", "-(189n^3+91n^2+25n+3)*n"},
                    {"42(263n^2+75n+10)/(n+1)^6", "14(215n^2+61n+8)/(n+1)^4",
                     "5(167n^2+47n+6)/(n+1)^2", "238n^2+66n+8"},
                    {"-1848/(n+1)^6", "-504/(n+1)^4", "-140/(n+1)^2", "-40"}}));
  EXPECT_EQ(connection_on(powers_of_u(module, "(2*k-n)", 7, 3)),
            matrix({{"-(131n^4+160n^3+100n^2+34n+5)/(n+1)^4", "-(42n^4+48n^3+27n^2+8n+1)/(n+1)^2",
                     "-(14n^3+14n^2+6n+1)*n"},
                    {"14(17n^2+10n+2)/(n+1)^4", "(79n^2+46n+9)/(n+1)^2", "28n^2+16n+3"},
                    {"-42/(n+1)^4", "-14/(n+1)^2", "-5"}}));
}

TEST(Worksheet, ExercisesHold) {
  for (long s = 1; s <= 12; ++s) {
    SCOPED_TRACE(s);
    const long r = (s + 1) / 2;
    const TelescopingModule module(Term::parse("binomial(n,k)^" + std::to_string(s)));
    std::vector<Factored> powers;
    for (long i = 0; i <= 2 * r - 2; ++i) powers.emplace_back(pow(function("k"), i));
    EXPECT_EQ(module.basis(), powers);
    // connection_on() throws unless the elements are a basis of a submodule.
    const std::vector<ModuleElement> even = powers_of_u(module, "1", s, r);
    EXPECT_EQ(connection_on(even).row_count(), r);
    EXPECT_EQ(connection_on(powers_of_u(module, "(2*k-n)", s, r - 1)).row_count(), r - 1);
    EXPECT_EQ(annihilator(even[0]).order(), r);
    EXPECT_LE(annihilator(powers_of_u(module, "(2*k-n)", s, 1)[0]).order(), r - 1);
    for (const ModuleMap& reflection : automorphisms(module.polynomial_submodule()))
      EXPECT_EQ(reflection(even.back()), even.back());
  }
}

TEST(Symmetry, SplitsByFractionalShiftsAndReflections) {
  const auto dimensions = [](const char* text) {
    const TelescopingModule module(Term::parse(text));
    std::multiset<std::size_t> result;
    const std::vector<ModuleMap> maps = automorphisms(module.polynomial_submodule());
    for (const ModuleMap& map : maps)
      EXPECT_NO_THROW(ModuleMap(map.source(), map.target(), map.matrix()));
    for (const Eigenspace& part : eigenspaces(module.polynomial_submodule(), maps))
      result.insert(part.dimension());
    return result;
  };
  EXPECT_EQ(dimensions("binomial(3*n,3*k)^2*binomial(3*n,3*k+1)"),
            (std::multiset<std::size_t>{1, 2, 3, 3}));
  EXPECT_EQ(dimensions("binomial(n,k)^2*binomial(n+k,k)").size(), 1);
  EXPECT_EQ(dimensions("qbinomial(n,k,q)^3").size(), 2);
}

TEST(FactoredOperator, HasTheTrueOrderOfAnLclm) {
  const FactoredOperator tree =
      lclm({parse_operator("S^2-4"), parse_operator("S^2-3*S+2"), parse_operator("S-1")}) *
      parse_operator("S-n");
  EXPECT_EQ(tree.order(), 4);
  EXPECT_EQ(tree.expand(), primitive("(S^2-4)*(S-1)*(S-n)"));
}

}  // namespace
}  // namespace oremod::testing
