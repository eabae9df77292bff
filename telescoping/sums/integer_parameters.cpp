#include <oremod/telescoping/sums/integer_parameters.hpp>

#include <algorithm>
#include <set>

#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/sequences/detail/values.hpp>

#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/syntax/detail/functions.hpp>
#include <oremod/telescoping/sums/detail/induction.hpp>
#include <oremod/telescoping/sums/detail/prepare.hpp>
#include <oremod/telescoping/sums/detail/span.hpp>

namespace oremod {
namespace {

using detail::Point;
using detail::SumState;
using Kind = Expression::Kind;

/// The parameters in the operands that a test picks.
std::vector<Symbol> parameters_where(
    const Expression& root, Symbol n,
    const std::function<bool(const Expression&, std::size_t)>& picks) {
  std::vector<Symbol> result = root.free_symbols();
  std::erase_if(result, [&](Symbol x) {
    const auto holds = [&](const Expression& node) {
      for (std::size_t i = 0; i < node.operands.size(); ++i) {
        if (node.kind == Kind::call && picks(node, i) && node.operands[i].contains(x)) return true;
      }
      return false;
    };
    return x == n || detail::named_constant(x.name()) || detail::find_node(root, holds) == nullptr;
  });
  return result;
}

std::shared_ptr<SumState> read(const Expression& expression, const std::vector<Symbol>& indices,
                               const detail::Names& names, const SumOptions& options) {
  if (indices.empty() || std::set(indices.begin(), indices.end()).size() != indices.size())
    throw InputError("the indices must be distinct");
  return detail::read_state(expression, indices, names, options);
}

/// The first of the base cases at which the sum is defined and not 0. Throws Unsupported if there
/// is none but one at which that is not known.
std::optional<Point> first_nonzero(SumState& sum, const Point& given, std::size_t& compared) {
  std::optional<RationalFunction> undecided;
  for (const Point& point : detail::base_cases(sum, given)) {
    try {
      const Truth is_zero = detail::vanishes(detail::at_constants(sum.value(point)));
      if (is_zero == Truth::no) return point;
      if (is_zero == Truth::unknown) undecided = detail::at_constants(sum.value(point));
      ++compared;
    } catch (const detail::Undefined&) {
      continue;
    }
  }
  if (undecided) throw detail::undecided_equality(*undecided, 0, "one point, in their difference");
  return std::nullopt;
}

/// Whether an expression is undefined on all of some class of far points.
bool has_far_hole(SumState& sum) {
  try {
    return std::ranges::any_of(sum.pieces().holes, [&](const detail::Piece& hole) {
      return !sum.count_of(hole, detail::Atoms::identity(sum.indices().size())).is_zero();
    });
  } catch (const detail::Refine&) {
    return false;  // it is undefined on some residue classes at most
  }
}

}  // namespace

std::vector<Symbol> parameters_in_bounds(const Expression& expression, Symbol n) {
  return parameters_where(expression, n, [](const Expression& call, std::size_t i) {
    return detail::binds(call) && i >= 2;
  });
}

std::vector<Symbol> parameters_like_indices(const Expression& expression, Symbol n) {
  return parameters_where(detail::without_abbreviations(expression), n,
                          [](const Expression& call, std::size_t i) {
                            const std::string& name = call.text;
                            if (detail::binds(call) || name == "qpochhammer") return i >= 2;
                            if (name == "binomial" || name == "qbinomial" || name == "pochhammer")
                              return i == 1;
                            if (name == "min" || name == "max") return true;
                            const detail::Function* function = detail::find_function(name);
                            return i == 0 && (function == nullptr || function->is_sequence() ||
                                              name == "factorial" || name == "floor");
                          });
}

IntegerProof prove_for_integers(const Expression& identity, const std::vector<Symbol>& indices,
                                const Definitions& definitions) {
  return prove_for_integers(identity, indices, definitions, {});
}

IntegerProof prove_for_integers(const Expression& identity, const std::vector<Symbol>& indices,
                                const Definitions& definitions, const SumOptions& options) {
  if (identity.kind != Kind::equation)
    throw InputError("expected an equation, LEFT = RIGHT", identity.place);
  const detail::Names names(definitions);
  const auto gap =
      read(detail::make_binary(Kind::addition, identity.operands[0],
                               detail::make_unary(Kind::negation, identity.operands[1])),
           indices, names, options);
  IntegerProof proof;
  std::optional<Point> witness = first_nonzero(*gap, {}, proof.compared);
  if (!witness && proof.compared == 0 && has_far_hole(*gap))
    throw InputError("the sides are undefined for infinitely many values of the indices");
  if (!witness) return proof;
  for (long n = 0; n < witness->front(); ++n)
    witness = first_nonzero(*gap, {n}, proof.compared).value_or(*witness);
  proof.counterexample = *witness;
  proof.left =
      detail::at_constants(read(identity.operands[0], indices, names, options)->value(*witness));
  proof.right = detail::at_constants(proof.left - gap->value(*witness));
  return proof;
}

// The recurrence is that of the region in which the first index is the greatest. An induction then
// tries to carry it to all the others.
IntegerRecurrence recurrence_for_integers(const Expression& sum, const std::vector<Symbol>& indices,
                                          const Definitions& definitions) {
  return recurrence_for_integers(sum, indices, definitions, {});
}

IntegerRecurrence recurrence_for_integers(const Expression& sum, const std::vector<Symbol>& indices,
                                          const Definitions& definitions,
                                          const SumOptions& options) {
  const detail::Names names(definitions);
  const auto state = read(sum, indices, names, options);
  detail::Atoms& atoms = state->sweeper().atoms();
  detail::Region region;
  std::optional<detail::AtomSpan> span;
  try {
    const auto germ = detail::germ_at(*state, detail::Atoms::identity(indices.size()), region);
    if (!germ) throw InputError("the sum is undefined for infinitely many values of the indices");
    span = detail::span_of(atoms, *germ, 0, region);
  } catch (const detail::Refine&) {
    throw Unsupported(
        "with integer parameters, `recurrence` cannot split by residue classes; `prove` can");
  }
  Vector coefficients = detail::proved_annihilator(
                            OreModule(shift_ring(span->x), span->connection).element(span->element))
                            .coefficients();
  Expression applied{Kind::addition, "", {}, sum.place};
  for (long i = 0; i < std::ssize(coefficients); ++i) {
    RationalFunction& c = coefficients[i];
    for (std::size_t v = 0; v < indices.size(); ++v)
      c = c.substitute(atoms.shift(v).variable(), Shift(indices[v], state->shift().q()).variable());
    const Expression next = detail::expression_of(RationalFunction(indices[0]) + i, sum.place);
    applied.operands.push_back(
        detail::make_binary(Kind::product, detail::expression_of(c, sum.place),
                            detail::substituted(sum, {{indices[0].name(), next}})));
  }
  if (coefficients.back().numerator().leading_integer() < 0)
    coefficients = detail::scaled(-1, coefficients);
  IntegerRecurrence result{Operator(shift_ring(state->shift()), detail::simplified(coefficients)),
                           {}};
  if (result.op.is_zero() || detail::is_zero(result.op.leading_coefficient(), "the coefficient"))
    throw Unsupported("the recurrence vanishes at the values of its constants");
  const detail::Region found = region;
  try {
    std::size_t compared = 0;
    if (!first_nonzero(*read(applied, indices, names, options), {}, compared)) region = {};
  } catch (const Unsupported&) {
    region = found;
  }
  for (std::size_t v = 0; v < indices.size(); ++v) region.add(detail::Form::variable(v));
  for (const detail::Form& condition : region.forms())
    result.conditions.push_back(condition.in(indices));
  return result;
}

}  // namespace oremod
