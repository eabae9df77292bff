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

}  // namespace

std::optional<InhomogeneousRecurrence> inhomogeneous_form(const Sum& sum, const Sequence& least,
                                                          Symbol class_variable) {
  std::optional<InhomogeneousRecurrence> best;
  if (const Operator left = Solved::of(least).shortest_left_side();
      left.order() > 0 && left.order() < least.op().order()) {
    const Sequence right = left * least;
    best = with_right_side(left, right, std::max(right.valid_from(), least.valid_from()), 1,
                           class_variable);
  }
  const Model& model = SumState::of(sum).model();
  const long order = cyclic_order(sum.shift(), model.telescoped.module().connection(),
                                  model.telescoped.coordinates());
  if (order >= (best ? best->op : least.op()).order() || (order == 0 && model.period == 1))
    return best;
  const Operator left = annihilator(model.telescoped);
  const Sequence right(proved_annihilator(left(model.element)), model.from, least.start(),
                       [&](long n) { return apply_at(left, least, n); });
  auto found = with_right_side(left, right, model.from, model.period, class_variable);
  return found ? found : best;
}

}  // namespace oremod::detail
