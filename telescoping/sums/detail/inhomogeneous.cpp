#include <oremod/telescoping/sums/detail/inhomogeneous.hpp>

#include <algorithm>

#include <oremod/modules/composition.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/normal_form.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/sequences/detail/forms.hpp>
#include <oremod/sequences/detail/solved.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/telescoping/sums/detail/sum_state.hpp>

namespace oremod::detail {
namespace {

/// The values of a right side on one residue class, and their form as a combination of terms.
struct RightSide {
  std::function<RationalFunction(long)> values;
  ClosedForm form;
};

/// `start` is where the right sides have values, and `from` is where their formal recurrence
/// starts.
std::optional<InhomogeneousRecurrence> written(const Operator& left,
                                               const std::vector<RightSide>& sides, const Shift& m,
                                               long start, long from) {
  const long period = std::ssize(sides);
  // A formula can have a pole at the first few indices, so later starts are tried too.
  for (const long valid_from : {start, start + 1, from}) {
    InhomogeneousRecurrence result{left, valid_from, m.index(), {}};
    for (long residue = 0; residue < period; ++residue) {
      const auto text = sides[residue].form.write(sides[residue].values, m,
                                                  (valid_from - residue + period - 1) / period);
      if (!text || (valid_from < from && text->find("binomial(0,") != std::string::npos)) break;
      result.right_sides.push_back(*text);
    }
    if (std::ssize(result.right_sides) == period) return result;
  }
  return std::nullopt;
}

/// `right` is left(a), whose terms are found by a search.
std::optional<InhomogeneousRecurrence> with_right_side(const Operator& left, const Sequence& right,
                                                       long from, long period, const Shift& m) {
  std::vector<Sequence> sections;
  for (long residue = 0; residue < period; ++residue)
    sections.push_back(right.section(period, residue, m.index()));
  try {
    std::vector<RightSide> sides;
    for (const Sequence& section : sections) {
      std::optional<ClosedForm> form = direct_form(section);
      if (!form) return std::nullopt;
      sides.push_back({section, std::move(*form)});
    }
    return written(left, sides, m, right.start(), from);
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
}

/// The terms of an element at n = period·m + residue, if its basis elements are terms there.
/// Similar ones share an entry, and no two are proportional.
std::optional<std::vector<HypergeometricSolutions>> terms_on_class(const ModuleElement& element,
                                                                   long period, long residue,
                                                                   const Shift& m,
                                                                   Threshold& regular) {
  const OreModule& module = element.module();
  const Symbol n = module.ring().shift()->variable();
  const RationalFunction x = m.variable();
  const RationalFunction index = m.q() ? pow(x, period) * m.point(residue) : x * period + residue;
  std::vector<HypergeometricSolutions> terms;
  for (std::size_t i = 0; i < module.dimension(); ++i) {
    if (element.coordinates()[i].is_zero()) continue;
    const Vector column = module.basis_element(i).steps(period).coordinates();
    if (column[i].is_zero() || column != scaled(column[i], unit_vector(column.size(), i)))
      return std::nullopt;
    const Factored quotient(column[i].substitute(n, index));
    for (const auto& entry : quotient.factors()) regular.pass_roots(entry.first);
    RationalFunction multiple = element.coordinates()[i].substitute(n, index);
    const auto similar = std::ranges::find_if(terms, [&](const HypergeometricSolutions& known) {
      return shift_antiquotient(quotient / known.quotient, m).has_value();
    });
    if (similar == terms.end()) {
      terms.push_back({quotient, {std::move(multiple)}});
      continue;
    }
    multiple *= shift_antiquotient(quotient / similar->quotient, m)->expand();
    if (std::ranges::all_of(similar->multiples, [&](const RationalFunction& y) {
          return (y / multiple).contains(m.variable());
        }))
      similar->multiples.push_back(std::move(multiple));
  }
  return terms;
}

/// The same from the terms that `image` holds, with no operator for them.
std::optional<InhomogeneousRecurrence> with_known_terms(const Operator& left,
                                                        const ModuleElement& image,
                                                        const Model& model, const Sequence& values,
                                                        const Shift& m) {
  const long period = model.period;
  std::vector<RightSide> sides;
  for (long residue = 0; residue < period; ++residue) {
    Threshold regular(m, (model.from - residue + period - 1) / period);
    const auto terms = terms_on_class(image, period, residue, m, regular);
    if (!terms) return std::nullopt;
    const auto right = [&, residue](long i) {
      return apply_at(left, values, period * i + residue);
    };
    std::optional<ClosedForm> form = combination_of(*terms, right, m, regular.value());
    if (!form) return std::nullopt;
    sides.push_back({right, std::move(*form)});
  }
  return written(left, sides, m, values.start(), model.from);
}

/// Whether one of the sums is a term, though no boundary term.
bool shows_other_term(const Model& model) {
  return std::ranges::any_of(model.sums, [&](std::size_t i) {
    const Vector& column = model.element.module().connection().columns()[i];
    return column == scaled(column[i], unit_vector(column.size(), i));
  });
}

/// The sum's telescoper and what it leaves, if its order is low enough.
std::optional<InhomogeneousRecurrence> by_boundary_terms(const Model& model, const Sequence& values,
                                                         long most_order, Symbol class_variable) {
  // The model knows none of the relations among its constants.
  const Matrix& connection = model.element.module().connection();
  const auto has_alias = [](const Vector& v) { return std::ranges::any_of(v, holds_alias); };
  if (has_alias(model.element.coordinates()) ||
      std::ranges::any_of(connection.columns(), has_alias))
    return std::nullopt;
  const long order = order_of(subquotient(model.element, model.sums));
  if (order > most_order || (order == 0 && model.period == 1)) return std::nullopt;
  const auto relation = proved_conductor(model.element, model.sums);
  const Operator& left = relation.first;
  const ModuleElement& image = relation.second;
  const Shift m = model.period == 1 ? values.shift() : Shift(class_variable, values.shift().q());
  try {
    if (auto result = with_known_terms(left, image, model, values, m)) return result;
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
  const Sequence right(proved_annihilator(image), model.from, values.start(),
                       [&](long n) { return apply_at(left, values, n); });
  return with_right_side(left, right, model.from, model.period, m);
}

}  // namespace

std::optional<InhomogeneousRecurrence> by_first_integrals(const Sequence& least) {
  const Operator left = Solved::of(least).shortest_left_side();
  if (left.order() == 0 || left.order() == least.op().order()) return std::nullopt;
  const Sequence right = left * least;
  return with_right_side(left, right, std::max(right.valid_from(), least.valid_from()), 1,
                         least.shift());
}

// The search may find a shorter form than the boundary terms give, but it is dear. It is left
// out for a large operator of high order, or whose module shows no other term.
std::optional<InhomogeneousRecurrence> inhomogeneous_form(const Sum& sum, const Sequence& least,
                                                          Symbol class_variable) {
  constexpr long most_searched_order = 6;
  const bool is_small = Solved::of(least).is_small();
  auto searched = is_small ? by_first_integrals(least) : std::nullopt;
  const long most_order = (searched ? searched->op : least.op()).order() - 1;
  const Model& model = SumState::of(sum).model();
  auto known = by_boundary_terms(model, least, most_order, class_variable);
  if (known && known->op.order() <= most_order) return known;
  return is_small || (Realization::is_kept_by(least) &&
                      (least.op().order() > most_searched_order || !shows_other_term(model)))
             ? searched
             : by_first_integrals(least);
}

}  // namespace oremod::detail
