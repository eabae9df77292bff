#include <oremod/telescoping/detail/repeated_quotient.hpp>

#include <algorithm>

#include <oremod/modules/relations.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/modular/detail/modular.hpp>
#include <oremod/telescoping/telescope.hpp>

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

FactoredOperator RepeatedQuotient::telescoper(bool expand) const {
  if (expand) return {annihilator(element_), "from one cyclic vector in M"};
  return factored_telescoper(steps_.back().quotient, element_);
}

// The certificates of the later steps are lifted, and what their differences leave is a difference
// in the variable of this step.
std::vector<ModuleElement> RepeatedQuotient::certificates(const Operator& op) const {
  std::map<Symbol, ModuleElement> found;
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    ModuleElement rest = op(step->summand);
    for (auto& [k, g] : found) {
      g = step->quotient.representative(std::prev(step)->part.inclusion()(g));
      const Ring& ring = g.module().ring_of(k);
      rest = rest - (ring.shift() ? g.step_in(ring) - g : g.step_in(ring));
    }
    found.emplace(step->quotient.variable(), step->quotient.certificate(rest));
  }
  std::vector<ModuleElement> result;
  for (const Symbol k : variables_) result.push_back(found.at(k));
  return result;
}

}  // namespace oremod::detail
