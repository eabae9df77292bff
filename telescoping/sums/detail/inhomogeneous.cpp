#include <oremod/telescoping/sums/detail/inhomogeneous.hpp>

#include <oremod/ore/detail/relation.hpp>
#include <oremod/sequences/detail/forms.hpp>
#include <oremod/sequences/detail/solved.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/telescoping/sums/detail/sum_state.hpp>

namespace oremod::detail {
namespace {

/// A linear combination of hypergeometric terms that equals the sequence from `first` on.
std::optional<std::string> terms_form(const Sequence& sequence, long first) {
  try {
    const std::optional<ClosedForm> form = direct_form(sequence);
    return form ? form->write(sequence, first) : std::nullopt;
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
}

/// `right` is left(a), and `from` is where its formal recurrence starts.
std::optional<InhomogeneousRecurrence> with_right_side(const Operator& left, const Sequence& right,
                                                       long from, long period, Symbol variable) {
  const Symbol m = period == 1 ? right.shift().index() : variable;
  std::vector<Sequence> sections;
  for (long residue = 0; residue < period; ++residue)
    sections.push_back(right.section(period, residue, m));
  // A formula can have a pole at the first few indices, so later starts are tried too.
  for (const long valid_from : {right.start(), right.start() + 1, from}) {
    InhomogeneousRecurrence result{left, valid_from, m, {}};
    for (long residue = 0; residue < period; ++residue) {
      const auto form = terms_form(sections[residue], (valid_from - residue + period - 1) / period);
      if (!form || (valid_from < from && form->find("binomial(0,") != std::string::npos)) break;
      result.right_sides.push_back(*form);
    }
    if (std::ssize(result.right_sides) == period) return result;
  }
  return std::nullopt;
}

/// Its coordinates times their basis elements, if those are hypergeometric terms.
std::vector<HypergeometricSolutions> terms_in(const ModuleElement& element) {
  std::vector<HypergeometricSolutions> terms;
  const Matrix& connection = element.module().connection();
  for (std::size_t i = 0; i < connection.row_count(); ++i) {
    if (element.coordinates()[i].is_zero()) continue;
    const Vector& column = connection.columns()[i];
    if (column[i].is_zero() || column != scaled(column[i], unit_vector(column.size(), i)))
      return {};
    terms.push_back({Factored(column[i]), {element.coordinates()[i]}});
  }
  return terms;
}

std::optional<InhomogeneousRecurrence> by_first_integrals(const Sequence& least,
                                                          Symbol class_variable) {
  const Operator left = Solved::of(least).shortest_left_side();
  if (left.order() == 0 || left.order() == least.op().order()) return std::nullopt;
  const Sequence right = left * least;
  return with_right_side(left, right, std::max(right.valid_from(), least.valid_from()), 1,
                         class_variable);
}

}  // namespace

std::optional<InhomogeneousRecurrence> by_boundary_terms(const Model& model, const Sequence& values,
                                                         long most_order, Symbol class_variable) {
  const long order = cyclic_order(values.shift(), model.telescoped.module().connection(),
                                  model.telescoped.coordinates());
  if (order > most_order || (order == 0 && model.period == 1)) return std::nullopt;
  const Operator left = annihilator(model.telescoped);
  const ModuleElement image = left(model.element);
  const Sequence right(proved_annihilator(image), model.from, values.start(),
                       [&](long n) { return apply_at(left, values, n); });
  // The search names the terms as a person would, which matters only where one will read them.
  if (Solved& solved = Solved::of(right); !solved.is_small()) {
    if (auto terms = terms_in(image); std::ssize(terms) == right.op().order())
      solved.set_solutions(std::move(terms));
  }
  return with_right_side(left, right, model.from, model.period, class_variable);
}

// The search may find a shorter form than the boundary terms give, but it is dear.
std::optional<InhomogeneousRecurrence> inhomogeneous_form(
    const Sum& sum, const Sequence& least, Symbol class_variable,
    std::optional<InhomogeneousRecurrence> known) {
  const bool is_small = Solved::of(least).is_small();
  auto searched = is_small ? by_first_integrals(least, class_variable) : std::nullopt;
  const long most_order = (searched ? searched->op : least.op()).order() - 1;
  if (!known)
    known = by_boundary_terms(SumState::of(sum).model(), least, most_order, class_variable);
  if (known && known->op.order() <= most_order) return known;
  return is_small ? searched : by_first_integrals(least, class_variable);
}

}  // namespace oremod::detail
