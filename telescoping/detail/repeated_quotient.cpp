#include <oremod/telescoping/detail/repeated_quotient.hpp>

#include <algorithm>

#include <oremod/factor/factored_annihilator.hpp>
#include <oremod/modules/reduction/detail/quotient_state.hpp>
#include <oremod/modules/relations.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {

namespace {

/// The degree of the connection bounds the dimension of the quotient.
long degree_along(const OreModule& module, Symbol variable) {
  const Ring& ring = module.ring_of(variable);
  const Symbol x = ring.shift() ? ring.shift()->variable() : variable;
  long degree = 0;
  for (const Vector& column : module.along(ring).connection().columns()) {
    for (const RationalFunction& entry : column)
      degree = std::max({degree, entry.numerator().degree(x), entry.denominator().degree(x)});
  }
  return degree;
}

/// A symmetry often keeps a class in a small part of its module.
Submodule generated_part(const ModuleElement& element) {
  const std::size_t rank = with_retries([&] { return staircase_of(element).basis.size(); });
  enforce(rank_limit, rank);
  return rank == element.module().dimension()
             ? Submodule::whole(element.module())
             : Submodule::generated_by(element.module(), {element});
}

}  // namespace

RepeatedQuotient::RepeatedQuotient(const ModuleElement& f, std::vector<Symbol> variables)
    : variables_(variables), element_(f) {
  std::ranges::stable_sort(variables, {}, [&](Symbol k) { return degree_along(f.module(), k); });
  try {
    for (const Symbol k : variables) {
      const Submodule part =
          steps_.empty() ? Submodule::whole(f.module()) : generated_part(element_);
      const ModuleElement summand = part.restrict(element_);
      steps_.push_back({part, summand, Quotient(summand, k)});
      element_ = steps_.back().quotient(summand);
    }
  } catch (const NoTelescoper&) {
    if (variables.size() == 1) throw;
    throw Unsupported(
        "a denominator is not integer-linear, so a multiple sum may have no telescoper");
  }
}

FactoredOperator RepeatedQuotient::telescoper(bool expand, bool keep_factors) const {
  if (expand) return {annihilator(element_), "from one cyclic vector in M"};
  return factored_class(steps_.back().quotient, element_, keep_factors);
}

// The certificates of the later steps are lifted, and what their differences leave is a difference
// in the variable of this step.
std::vector<std::vector<Certificate>> RepeatedQuotient::certificates(const Operator& op) const {
  std::map<Symbol, std::vector<Certificate>> found;
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    QuotientState& state = QuotientState::of(step->quotient);
    std::vector<Vector> parts{step->summand.coordinates()};
    while (std::ssize(parts) <= op.order())
      parts.push_back(state.source.element(parts.back()).step_in(op.ring()).coordinates());
    Vector weights = op.coefficients();
    weights.resize(parts.size());
    for (auto& [k, g] : found) {
      const Ring& ring = state.source.ring_of(k);
      const Vector c = std::prev(step)->part.inclusion().matrix() * expanded(g);
      const std::vector<Vector> images = state.steps_in(ring);
      g.assign(state.source.dimension(), {});
      for (std::size_t j = 0; j < c.size(); ++j) {
        const Vector& lift = state.lifts.columns()[j];
        parts.insert(parts.end(), {images[j], lift});
        weights.insert(weights.end(), {-ring.sigma(c[j]), ring.shift() ? c[j] : -ring.delta(c[j])});
        for (std::size_t i = 0; i < g.size(); ++i)
          g[i] += Certificate(
              c[j].numerator() * lift[i].numerator(),
              pow(state.factored(c[j].denominator()) * state.factored(lift[i].denominator()), -1));
      }
    }
    found[state.variable] = state.certificate(parts, weights);
  }
  std::vector<std::vector<Certificate>> result;
  result.reserve(found.size());
  for (const Symbol k : variables_) result.push_back(found.at(k));
  return result;
}

}  // namespace oremod::detail
