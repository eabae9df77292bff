#include <algorithm>

#include <oremod/factor/detail/adjoint.hpp>
#include <oremod/ore/detail/connection.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/telescoping/sums/detail/closed_form.hpp>

namespace oremod::detail {
namespace {

/// The recurrence in m of the subsequence at n = period·m + residue.
Annihilated section(const Annihilated& recurrence, long period, long residue, const Shift& m) {
  if (period == 1) return recurrence;
  const Model model = model_of(recurrence);
  const OreModule& module = model.element.module();
  const Shift& n = module.ring().shift().value();
  Matrix connection = module.connection();
  for (long i = 1; i < period; ++i)
    connection = step(module.ring(), module.connection(), connection);
  const RationalFunction x = m.variable();
  const RationalFunction index = n.q() ? pow(x, period) * n.point(residue) : x * period + residue;
  for (std::size_t i = 0; i < module.dimension(); ++i) {
    for (std::size_t j = 0; j < module.dimension(); ++j)
      connection(i, j) = connection(i, j).substitute(n.variable(), index);
  }
  return {
      proved_annihilator(OreModule(shift_ring(m), connection).element(model.element.coordinates())),
      model.from / period + 1};
}

std::optional<InhomogeneousRecurrence> with_left_side(Sequence& sequence, const Operator& left,
                                                      const Model& model, Symbol variable) {
  const long period = model.period;
  const Annihilated right{proved_annihilator(left(model.element)), model.from};
  const Shift m(period == 1 ? sequence.shift().index() : variable, sequence.shift().q());
  // A formula can have a pole at the first few indices, so later starts are tried too.
  for (const long valid_from : {sequence.start(), sequence.start() + 1, model.from}) {
    InhomogeneousRecurrence result{left, valid_from, m.index(), {}};
    for (long residue = 0; residue < period; ++residue) {
      const Values values = [&](long i) {
        return apply_at(left, sequence.values(), period * i + residue);
      };
      const long first = (valid_from - residue + period - 1) / period;
      std::optional<std::string> text = closed_form(section(right, period, residue, m), values,
                                                    first, sequence.unit().value_or(1));
      if (!text || (valid_from < model.from && text->find("binomial(0,") != std::string::npos))
        break;
      result.right_sides.push_back(std::move(*text));
    }
    if (std::ssize(result.right_sides) == period) return result;
  }
  return std::nullopt;
}

}  // namespace

Operator shortest_left_side(const Operator& op) {
  if (op.order() <= 1) return Operator::one(op.ring());
  Operator left = op;
  try {
    for (const FirstIntegrals& found : first_integrals(op)) {
      for (const Operator& integral : found.operators)
        left = left.order() == op.order() ? integral : gcrd(left, integral);
    }
  } catch (const LimitExceeded&) {
    return op;
  }
  return primitive_part(left);
}

std::optional<InhomogeneousRecurrence> inhomogeneous_form(Sequence& sequence, const Model& model,
                                                          const Operator& left,
                                                          Symbol class_variable) {
  const Operator& op = sequence.recurrence().op;
  std::optional<InhomogeneousRecurrence> best;
  if (left.order() > 0 && left.order() < op.order())
    best = with_left_side(sequence, left, model_of(sequence.recurrence()), class_variable);
  const Matrix& connection = model.telescoped.module().connection();
  if (cyclic_order(sequence.shift(), connection, model.telescoped.coordinates()) >=
      (best ? best->op : op).order())
    return best;
  auto found = with_left_side(sequence, annihilator(model.telescoped), model, class_variable);
  return found && (found->op.order() > 0 || model.period > 1) ? found : best;
}

}  // namespace oremod::detail
