// On a basis of the field, the sequence has coordinates that are sequences without algebraic
// constants. They span a module, which one of their combinations generates. Its least recurrence
// gives all relations among them, and what is independent then stays so over the field.
#include <oremod/sequences/detail/restriction.hpp>

#include <oremod/factor/factor.hpp>
#include <oremod/modules/submodule.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/sequences/detail/constant_sequences.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/sequences/minimal.hpp>

namespace oremod::detail {
namespace {

/// Each parameter in the recurrence halves it.
constexpr Limit restriction_limit{"the order of a recurrence times the degree of its field", 16};

class Restriction {
 public:
  Restriction(const Operator& op, const NumberField& field) : op_(op), field_(field) {}

  std::size_t degree() const { return field_.basis().size(); }
  std::size_t dimension() const { return degree() * op_.order(); }

  Vector coordinates(const RationalFunction& f) const { return aliased(field_.coordinates(f)); }

  /// Each coordinate of Σ form[i]·a(n+i), in terms of those of a(n), a(n+1), ….
  std::vector<Vector> parts_of(const Vector& form) const {
    std::vector<Vector> columns;
    for (const RationalFunction& c : form) {
      for (const RationalFunction& element : field_.basis())
        columns.push_back(coordinates(c * element));
    }
    return Matrix::from_columns(degree(), std::move(columns)).transposed().columns();
  }

  OreModule module() const {
    std::vector<Vector> columns;
    for (std::size_t i = degree(); i < dimension(); ++i)
      columns.push_back(unit_vector(dimension(), i));
    const Vector lower(op_.coefficients().begin(), op_.coefficients().end() - 1);
    for (Vector& part : parts_of(scaled(-op_.leading_coefficient().inverse(), lower)))
      columns.push_back(std::move(part));
    return {op_.ring(), Matrix::from_columns(dimension(), std::move(columns))};
  }

  /// The first relation over the field among the shifts of the sequence, in a quotient.
  std::optional<Operator> first_relation_in(const ModuleMap& projection) const {
    std::vector<Vector> vectors;
    for (long i = 0; i < op_.order(); ++i) {
      for (const RationalFunction& element : field_.basis()) {
        Vector& stacked = vectors.emplace_back();
        for (const Vector& part : parts_of(scaled(element, unit_vector(op_.order(), i))))
          std::ranges::move(projection.matrix() * part, std::back_inserter(stacked));
      }
    }
    const std::optional<Vector> relation = first_relation(vectors, *op_.ring().shift());
    if (!relation) return std::nullopt;
    Vector coefficients(op_.order());
    for (std::size_t j = 0; j < relation->size(); ++j)
      coefficients[j / degree()] += unaliased((*relation)[j]) * field_.basis()[j % degree()];
    return Operator(op_.ring(), std::move(coefficients));
  }

 private:
  const Operator& op_;
  const NumberField& field_;
};

/// Constants are tried first as weights, since they give the smallest operator.
std::optional<ModuleElement> generator_of(const OreModule& module, long degree) {
  const Shift& sigma = *module.ring().shift();
  for (long period = 1; period <= degree + 2; ++period) {
    Vector weights(module.dimension());
    for (long j = 0; j < degree; ++j)
      weights[j] = pow(RationalFunction(sigma.variable()) + period, j % period) * (j * j + 1);
    if (order_of(module.element(weights)) == std::ssize(weights))
      return module.element(std::move(weights));
  }
  return std::nullopt;
}

Operator gcrd_over_field(Operator a, Operator b) {
  while (!b.is_zero()) {
    const Operator rest(a.ring(), simplified(right_divide(a, b).remainder.coefficients()));
    a = std::exchange(b, rest.is_zero() ? rest : settled(rest));
  }
  return a;
}

/// Every right factor that a tree shows.
std::vector<Operator> right_factors_in(const FactoredOperator& tree) {
  std::vector<Operator> result;
  Operator below = Operator::one(tree.ring());
  for (auto child = tree.children().rbegin(); child != tree.children().rend(); ++child) {
    for (const Operator& own : right_factors_in(*child)) result.push_back(own * below);
    if (tree.kind() == FactoredOperator::Kind::product) below = child->value() * below;
  }
  result.push_back(tree.value());
  return result;
}

}  // namespace

std::vector<Operator> factors_over_field(const Operator& op) {
  const Restriction restriction(op, NumberField::of(op.coefficients()));
  if (op.order() < 2 || !within(restriction_limit, restriction.dimension())) return {op};
  const OreModule module = restriction.module();
  std::vector<Operator> conjugates;
  for (std::size_t j = 0; j < restriction.degree(); ++j)
    conjugates.push_back(annihilator(module.basis_element(j)));
  for (const Operator& candidate : right_factors_in(factor(primitive_lclm(conjugates)).tree)) {
    const Operator right =
        gcrd_over_field(op, settled({op.ring(), simplified(candidate.coefficients())}));
    if (right.order() == 0 || right.order() == op.order()) continue;
    std::vector<Operator> result = factors_over_field(
        {op.ring(), simplified(right_divide(op, right).quotient.coefficients())});
    std::ranges::move(factors_over_field(right), std::back_inserter(result));
    return result;
  }
  return {op};
}

LeastOverField least_over_field(const Operator& op, long from, const Vector& state) {
  const Shift& sigma = *op.ring().shift();
  const Restriction restriction(op, NumberField::of(joined(op.coefficients(), state)));
  const auto fits = [&](std::size_t parameters) {
    return within(restriction_limit, Integer(restriction.dimension()) << parameters);
  };
  if (!fits(0)) return {};
  const OreModule module = restriction.module();
  const Vector entries = joined(module.connection());
  const std::optional<ModuleElement> generator = fits(parameters_of(entries, sigma).size())
                                                     ? generator_of(module, restriction.degree())
                                                     : std::nullopt;
  if (!generator) return {};

  std::vector<Vector> states(1);
  for (const RationalFunction& value : state)
    std::ranges::move(restriction.coordinates(value), std::back_inserter(states[0]));
  const auto dot = [&](const Vector& form, long n) {
    RationalFunction total;
    for (std::size_t i = 0; i < form.size(); ++i)
      total += sigma.at(form[i], n) * states[n - from][i];
    return total;
  };
  const auto value = [&](long n) {
    for (long m = from + std::ssize(states) - 1; m < n; ++m) {
      Vector next;
      for (const Vector& column : module.connection().columns()) next.push_back(dot(column, m));
      states.push_back(std::move(next));
    }
    return dot(generator->coordinates(), n);
  };
  const MinimalSequence least = minimal({proved_annihilator(*generator), from, from, value});
  const Operator& relation = least.sequence.op();
  LeastOverField result{.is_least = !least.searched_degree};
  if (relation.order() < static_cast<long>(module.dimension()))
    result.lower = restriction.first_relation_in(
        quotient(module, Submodule::generated_by(module, {relation(*generator)})));
  return result;
}

}  // namespace oremod::detail
