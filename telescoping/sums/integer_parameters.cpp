#include <oremod/telescoping/sums/integer_parameters.hpp>

#include <algorithm>
#include <set>

#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/telescoping/sums/detail/coefficients.hpp>
#include <oremod/telescoping/sums/detail/induction.hpp>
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
    return x == n || detail::find_node(root, holds) == nullptr;
  });
  return result;
}

std::unique_ptr<SumState> read(const Expression& expression, const std::vector<Symbol>& indices,
                               detail::Names names) {
  if (indices.empty() || std::set(indices.begin(), indices.end()).size() != indices.size())
    throw InputError("the indices must be distinct");
  const Expression plain = detail::without_coefficients(expression, indices, names);
  return detail::with_base_of_sum(plain, indices, names, [&](const std::optional<Symbol>& q) {
    return std::make_unique<SumState>(plain, indices, q, names);
  });
}

/// The first of the base cases at which the sum is defined and not 0.
std::optional<Point> first_nonzero(SumState& sum, const Point& given, std::size_t& compared) {
  for (const Point& point : detail::base_cases(sum, given)) {
    try {
      if (!sum.value(point).is_zero()) return point;
      ++compared;
    } catch (const detail::Undefined&) {
      continue;
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Symbol> parameters_in_bounds(const Expression& expression, Symbol n) {
  return parameters_where(expression, n, [](const Expression& call, std::size_t i) {
    return detail::binds(call) && i >= 2;
  });
}

std::vector<Symbol> parameters_like_indices(const Expression& expression, Symbol n) {
  return parameters_where(
      detail::without_abbreviations(expression), n, [](const Expression& call, std::size_t i) {
        const std::string& name = call.text;
        if (detail::binds(call) || name == "qpochhammer") return i >= 2;
        if (name == "binomial" || name == "qbinomial" || name == "pochhammer") return i == 1;
        if (name == "min" || name == "max") return true;
        return i == 0 && name != "gamma" && name != "list" && name != "hypergeom" && name != "exp";
      });
}

IntegerProof prove_for_integers(const Expression& identity, const std::vector<Symbol>& indices,
                                const Definitions& definitions) {
  if (identity.kind != Kind::equation)
    throw InputError("expected an equation, LEFT = RIGHT", identity.place);
  const detail::Names names(definitions);
  const auto gap =
      read(detail::make_binary(Kind::addition, identity.operands[0],
                               detail::make_unary(Kind::negation, identity.operands[1])),
           indices, names);
  IntegerProof proof;
  std::optional<Point> witness = first_nonzero(*gap, {}, proof.compared);
  if (!witness && proof.compared == 0) {
    detail::Region far;
    if (!detail::germ_at(*gap, detail::Atoms::identity(indices.size()), far))
      throw InputError("the sides are undefined for infinitely many values of the indices");
  }
  if (!witness) return proof;
  for (long n = 0; n < witness->front(); ++n)
    witness = first_nonzero(*gap, {n}, proof.compared).value_or(*witness);
  proof.counterexample = *witness;
  proof.left = SumState(identity.operands[0], indices, gap->shift().q(), names).value(*witness);
  proof.right = proof.left - gap->value(*witness);
  detail::require_known_constants({proof.left, proof.right});
  return proof;
}

// The recurrence is that of the region in which the first index is the greatest. An induction then
// tries to carry it to all the others.
IntegerRecurrence recurrence_for_integers(const Expression& sum, const std::vector<Symbol>& indices,
                                          const Definitions& definitions) {
  const detail::Names names(definitions);
  const auto state = read(sum, indices, names);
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
  IntegerRecurrence result{Operator(shift_ring(state->shift()), std::move(coefficients)), {}};
  const detail::Region found = region;
  try {
    std::size_t compared = 0;
    SumState rest(applied, indices, state->shift().q(), names);
    if (!first_nonzero(rest, {}, compared)) region = {};
  } catch (const Unsupported&) {
    region = found;
  }
  for (std::size_t v = 0; v < indices.size(); ++v) region.add(detail::Form::variable(v));
  for (const detail::Form& condition : region.forms())
    result.conditions.push_back(condition.in(indices));
  return result;
}

}  // namespace oremod
