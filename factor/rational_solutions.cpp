#include <oremod/factor/solutions.hpp>

#include <algorithm>

#include <oremod/factor/detail/horizontal.hpp>
#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/modules/reduction/quotient.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod {
namespace {

using Solutions = std::vector<Parametrised<RationalFunction>>;

/// The images of x⁰, …, x^degree.
std::vector<Polynomial> images_of_powers(std::vector<Polynomial> terms, long degree,
                                         const Shift& sigma) {
  std::vector<Polynomial> images(std::max(0L, detail::enforce(detail::index_limit, degree) + 1));
  for (Polynomial& image : images) {
    checkpoint();
    for (long i = 0; i < std::ssize(terms); ++i) {
      image += terms[i];
      terms[i] *= sigma(RationalFunction(sigma.variable()), i).numerator();
    }
  }
  return images;
}

/// Each power of x clears one power of a right side, unless its degree is a root of the indicial
/// polynomial. Those few are unknowns, like the constants. What is left is a small linear system.
Solutions solve_in_polynomials(const Vector& coefficients, const Vector& right_sides,
                               const Shift& sigma) {
  const Symbol x = sigma.variable();
  detail::ClearedVector left = detail::clear_denominators(coefficients);
  const RationalFunction scale(left.denominator);
  const detail::Indicial top = detail::indicial(left.numerators, sigma);
  std::vector<Integer> free = detail::integer_roots(top.polynomial, sigma);
  std::erase_if(free, [](const Integer& degree) { return degree < 0; });
  long degree = free.empty() ? -1 : detail::enforce(detail::index_limit, free.back());
  for (const RationalFunction& f : right_sides)
    degree = std::max(degree, f.numerator().degree(x) - top.rise);
  const std::vector<Polynomial> images =
      images_of_powers(std::move(left.numerators), degree, sigma);
  std::vector<std::vector<Polynomial>> rows;
  rows.reserve(images.size());
  for (const Polynomial& image : images) rows.push_back(image.coefficients(x));

  std::vector<Vector> remainders(free.size() + right_sides.size());
  Vector preimages(remainders.size());
  detail::parallel_for(remainders.size(), [&](std::size_t j) {
    const bool is_free = j < free.size();
    detail::Elimination work(
        is_free ? -images[free[j].get_si()] : right_sides[j - free.size()] * scale, x);
    for (long d = degree; d >= 0; --d) {
      if (!std::ranges::binary_search(free, Integer(d))) work.clear(d + top.rise, rows[d], 0, d);
    }
    for (long power = 0; power <= degree + top.rise; ++power)
      remainders[j].push_back(work.coefficient(power));
    preimages[j] = work.multipliers() + (is_free ? pow(RationalFunction(x), free[j].get_si()) : 0);
  });
  Solutions result;
  for (Vector& relation : detail::all_relations(remainders)) {
    Vector terms;
    for (std::size_t j = 0; j < relation.size(); ++j) terms.push_back(relation[j] * preimages[j]);
    relation.erase(relation.begin(), relation.begin() + std::ssize(free));
    result.push_back({std::move(relation), detail::add_all(std::move(terms))});
  }
  return result;
}

Vector solutions_only(const Solutions& found) {
  Vector result;
  for (const auto& each : found) result.push_back(each.solution);
  return result;
}

}  // namespace

ModuleElement detail::cyclic_vector(const OreModule& module) {
  const Shift& sigma = shift_of(Operator::one(module.ring()));
  const auto size = static_cast<long>(module.dimension());
  Vector v = detail::unit_vector(size, 0);
  for (long attempt = 0; attempt < 4 * size + 4; ++attempt) {
    if (order_of(module.element(v)) == size) return module.element(v);
    for (long i = 1; i < size; ++i)
      v[i] =
          pow(RationalFunction(sigma.variable()) + attempt, i * (attempt / 2)) * (1 + attempt * i);
  }
  throw Unsupported("no cyclic vector was found; the connection may be singular");
}

Vector polynomial_solutions(const Operator& a) {
  const Shift& sigma = detail::shift_of(a);
  return solutions_only(solve_in_polynomials(primitive_part(a).coefficients(), {}, sigma));
}

Vector rational_solutions(const Operator& a) {
  return solutions_only(rational_solutions(a, {}));
}

Solutions rational_solutions(const Operator& a, const Vector& right_sides) {
  const Shift& sigma = detail::shift_of(a);
  const Symbol x = sigma.variable();
  const Operator core = detail::without_trailing_shifts(a);
  detail::ClearedVector left = detail::clear_denominators(core.coefficients());
  const RationalFunction scale(left.denominator, detail::remove_content(left.numerators));
  Vector right = detail::scaled(scale, right_sides);
  std::optional<Factored> poles;
  for (const RationalFunction& f : right)
    poles =
        lcm(poles.value_or(Factored()), Factored(RationalFunction(1, f.denominator())).poles(x));
  if (poles || core.order() == 0) poles = pow(poles.value_or(Factored()), -1);
  const detail::ValuationBound bound = detail::valuation_bound(left.numerators, poles, sigma);
  Vector coefficients;
  for (long i = 0; i <= core.order(); ++i)
    coefficients.push_back(left.numerators[i] *
                           (sigma(bound.solution, i) * bound.equation).expand());
  Solutions result = solve_in_polynomials(
      coefficients, detail::scaled(bound.equation.expand(), std::move(right)), sigma);
  for (auto& each : result)
    each.solution = sigma(each.solution * bound.solution.expand(), core.order() - a.order());
  return result;
}

std::vector<Parametrised<ModuleElement>> rational_solutions(
    const OreModule& module, const std::vector<ModuleElement>& right_sides) {
  if (!module.ring().shift()) throw Unsupported("this needs a module over a shift ring");
  std::vector<ModuleElement> elements = right_sides;
  elements.push_back(module.zero());
  const Quotient quotient(elements, *module.ring().variable());
  std::vector<Parametrised<ModuleElement>> result;
  for (const ModuleElement& g : quotient.constants())
    result.push_back({Vector(right_sides.size()), g});
  std::vector<Vector> classes;
  classes.reserve(right_sides.size());
  for (const ModuleElement& each : right_sides) classes.push_back(quotient(each).coordinates());
  for (Vector& constants : detail::all_relations(classes)) {
    ModuleElement total = module.zero();
    for (std::size_t j = 0; j < constants.size(); ++j)
      total = total + constants[j] * right_sides[j];
    result.push_back({std::move(constants), quotient.certificate(total)});
  }
  return result;
}

}  // namespace oremod
