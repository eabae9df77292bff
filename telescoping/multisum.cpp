#include <oremod/telescoping/multisum.hpp>

#include <algorithm>
#include <map>

#include <oremod/factor/solutions.hpp>
#include <oremod/modules/functions/detail/omega.hpp>
#include <oremod/modules/relations.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/telescoping/detail/multi_telescope.hpp>

namespace oremod {
namespace {

/// Classes modulo Δ of rational multiples of a term, in coordinates that grow as poles turn up.
class TermClasses {
 public:
  struct Class {
    Vector coordinates;
    Certificate certificate;
  };

  TermClasses(const Term& term, Symbol k)
      : shelled_(detail::remove_shell(term, k)),
        reduction_(shelled_.base.shift_quotient(k), term.shift(k)) {}

  Class of(const Factored& multiple) {
    const Symbol x = reduction_.sigma().variable();
    detail::Reduced reduced = reduction_.reduce({1}, multiple * shelled_.shell, targets_).front();
    Class result{std::move(reduced.coordinates),
                 reduced.certificate.times(pow(shelled_.shell, -1))};
    const std::size_t polynomials = result.coordinates.size();
    for (const detail::PolarPart& part : reduced.polar) {
      if (std::ranges::find(targets_, part.prime) == targets_.end()) targets_.push_back(part.prime);
      long order = part.order;
      for (Vector& digit : part.digits(x)) {
        for (std::size_t i = 0; i < digit.size(); ++i) {
          const std::size_t place =
              places_.try_emplace({part.prime, order, i}, places_.size()).first->second;
          result.coordinates.resize(polynomials + places_.size());
          result.coordinates[polynomials + place] = std::move(digit[i]);
        }
        --order;
      }
    }
    return result;
  }

 private:
  detail::Shelled shelled_;
  detail::Reduction reduction_;
  std::vector<Polynomial> targets_;
  std::map<std::tuple<Polynomial, long, std::size_t>, std::size_t> places_;
};

void require_integer_linear_poles(const Term& term) {
  for (const auto& [prime, exponent] : term.product().rational.factors()) {
    for (std::size_t i = 1; exponent < 0 && i < term.variables().size(); ++i) {
      const Shift k = term.shift(term.variables()[i]);
      const auto is_linear = [&, &p = prime](Symbol other) {
        return detail::integer_linear_type(p, term.shift(other), k).has_value();
      };
      if (k.moves(prime) && !std::ranges::all_of(term.variables(), is_linear)) {
        throw Unsupported("the denominator " + prime.to_string() +
                          " is not integer-linear, so a multiple sum may have no telescoper");
      }
    }
  }
}

}  // namespace

Summand::Summand(detail::Unchecked /*unchecked*/, std::vector<Shift> shifts,
                 const std::vector<Matrix>& connections, Vector coordinates)
    : shifts_(std::move(shifts)), coordinates_(std::move(coordinates)) {
  if (connections.size() != shifts_.size())
    throw InputError("a summand needs one connection for each shift");
  for (std::size_t v = 0; v < shifts_.size(); ++v) {
    if (modules_.emplace_back(shift_ring(shifts_[v]), connections[v]).dimension() != rank())
      throw InputError("a summand needs one coordinate for each basis element");
  }
}

Summand::Summand(std::vector<Shift> shifts, const std::vector<Matrix>& connections,
                 Vector coordinates)
    : Summand(detail::Unchecked{}, std::move(shifts), connections, std::move(coordinates)) {
  for (std::size_t u = 0; u < shifts_.size(); ++u) {
    for (std::size_t v = 0; v < u; ++v) {
      if (shifts_[u].index() == shifts_[v].index())
        throw InputError("the indices must be distinct");
      if (detail::step(modules_[u].ring(), connections[u], connections[v]) !=
          detail::step(modules_[v].ring(), connections[v], connections[u])) {
        throw InputError("the shifts of " + shifts_[v].index().name() + " and " +
                         shifts_[u].index().name() + " do not commute");
      }
    }
  }
}

ModuleElement Summand::along(Symbol index) const {
  const auto place = std::ranges::find(shifts_, index, &Shift::index);
  if (place == shifts_.end()) throw InputError(index.name() + " is not an index of the summand");
  return modules_[place - shifts_.begin()].element(coordinates_);
}

Factored detail::shifted_term(const Term& term, const std::vector<Shift>& shifts,
                              const Exponents& exponents) {
  Factored result;
  for (std::size_t v = 0; v < shifts.size(); ++v)
    result = shifts[v](result, exponents[v]) * term.shift_quotient(shifts[v].index(), exponents[v]);
  return result;
}

std::pair<std::vector<Shift>, detail::Closure<Certificate>> detail::close_term(const Term& term) {
  const std::vector<Symbol>& variables = term.variables();
  if (variables.size() < 2) throw InputError("the term has no variable to sum over");
  require_integer_linear_poles(term);
  std::vector<Shift> shifts;
  for (std::size_t i = 2; i <= variables.size(); ++i)
    shifts.push_back(term.shift(variables[i % variables.size()]));
  TermClasses classes(term, variables[1]);
  std::map<Exponents, TermClasses::Class> known;
  const auto depend =
      [&](const std::vector<Exponents>& elements) -> std::optional<Dependence<Certificate>> {
    if (!known.contains(elements.back()))
      known.emplace(
          elements.back(),
          classes.of(term.is_zero() ? Factored(0) : shifted_term(term, shifts, elements.back())));
    std::size_t size = 0;
    for (const Exponents& each : elements) size = std::max(size, known.at(each).coordinates.size());
    std::vector<Vector> vectors;
    for (const Exponents& each : elements)
      vectors.emplace_back(known.at(each).coordinates).resize(size);
    std::vector<Vector> relations = all_relations(vectors);
    if (relations.empty()) return std::nullopt;
    Dependence<Certificate> result{std::move(relations.front()), {}};
    for (std::size_t j = 0; j < elements.size(); ++j)
      result.witness += known.at(elements[j]).certificate.scaled(result.constants[j]);
    return result;
  };
  return {shifts, close_under_shifts<Certificate>(shifts.size(), depend)};
}

std::pair<std::vector<Shift>, detail::Closure<Vector>> detail::close_summand(const Summand& summand,
                                                                             Symbol k) {
  const OreModule module = summand.along(k).module();
  std::vector<Shift> shifts = summand.shifts();
  std::erase_if(shifts, [&](const Shift& each) { return each.index() == k; });
  std::map<Exponents, Vector> known{{Exponents(shifts.size()), summand.coordinates()}};
  const std::function<Vector(const Exponents&)> shifted = [&](const Exponents& exponents) {
    if (const auto found = known.find(exponents); found != known.end()) return found->second;
    Exponents below = exponents;
    const std::size_t v = std::ranges::find_if(below, [](long e) { return e > 0; }) - below.begin();
    --below[v];
    return known[exponents] = summand.along(shifts[v].index())
                                  .module()
                                  .element(shifted(below))
                                  .step()
                                  .coordinates();
  };
  const auto depend =
      [&](const std::vector<Exponents>& elements) -> std::optional<Dependence<Vector>> {
    std::vector<ModuleElement> right_sides;
    right_sides.reserve(elements.size());
    for (const Exponents& each : elements) right_sides.push_back(module.element(shifted(each)));
    std::vector<Parametrised<ModuleElement>> solutions = rational_solutions(module, right_sides);
    if (solutions.empty() || solutions.back().constants.back().is_zero()) return std::nullopt;
    return Dependence<Vector>{std::move(solutions.back().constants),
                              solutions.back().solution.coordinates()};
  };
  return {shifts, close_under_shifts<Vector>(shifts.size(), depend)};
}

PartialSum sum_over(const Summand& summand, Symbol k) {
  auto [shifts, closure] = detail::close_summand(summand, k);
  PartialSum result{{detail::Unchecked{}, shifts, closure.connections, closure.first_element()},
                    closure.basis,
                    {}};
  for (std::size_t v = 0; v < shifts.size(); ++v) {
    std::vector<Vector>& certificates = result.certificates.emplace_back();
    for (std::size_t i = 0; i < closure.basis.size(); ++i) {
      certificates.push_back(
          detail::scaled(closure.scales[v][i].inverse(),
                         closure.witnesses[v][i].value_or(Vector(summand.rank()))));
    }
  }
  return result;
}

std::vector<Summand> partial_sums(const Term& term) {
  const auto [shifts, closure] = detail::close_term(term);
  std::vector<Summand> result{
      {detail::Unchecked{}, shifts, closure.connections, closure.first_element()}};
  for (std::size_t i = 2; i < term.variables().size(); ++i)
    result.push_back(sum_over(result.back(), term.variables()[i]).sum);
  return result;
}

}  // namespace oremod
