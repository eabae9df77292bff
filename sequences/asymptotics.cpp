#include <oremod/sequences/asymptotics.hpp>

#include <algorithm>
#include <map>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/factor/detail/system_solutions.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/detail/indicial.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/sequences/detail/constant_sequences.hpp>
#include <oremod/sequences/detail/expander.hpp>
#include <oremod/sequences/detail/growth_term.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/sequences/detail/zero_sums.hpp>
#include <oremod/sequences/far_term.hpp>
#include <oremod/sequences/minimal.hpp>

namespace oremod {

namespace {

using detail::Ball;
using detail::GrowthTerm;
using detail::Realization;
using Numbers = std::vector<Ball>;

constexpr std::size_t most_small_dimension = 8;

using FarValue = std::function<Rational(long)>;

/// Each is computed once.
auto remembered_values(const FarValue& far_value) {
  return [&, known = std::map<long, Ball>()](const std::vector<long>& indices) mutable {
    Numbers result(indices.size());
    detail::parallel_for(indices.size(), [&](std::size_t i) {
      result[i] = known.contains(indices[i]) ? known.at(indices[i])
                                             : Ball(far_value(indices[i]), GrowthTerm::bits);
    });
    for (std::size_t i = 0; i < indices.size(); ++i) known[indices[i]] = result[i];
    return result;
  };
}

/// At ascending indices.
Numbers values_with_constants(const Sequence& a, const std::vector<long>& indices) {
  Numbers values;
  for (long bits = 2 * GrowthTerm::bits; values.size() < indices.size(); bits *= 2) {
    detail::BallSteps steps(a, detail::enforce(detail::precision_limit, bits));
    values.clear();
    for (const long n : indices) {
      steps.advance_to(n);
      // A value may be 0, so its neighbours give the scale.
      Ball size;
      for (const Ball& each : steps.state()) size = size + each.lower_bound();
      if (steps.state()[0].log2_radius() > size.log_abs() / std::log(2.0) - GrowthTerm::bits) break;
      values.push_back(steps.state()[0].midpoint());
    }
  }
  return values;
}

void require_numbers(const Vector& data, const Shift& sigma) {
  for (const Symbol x : detail::parameters_of(data, sigma)) {
    if (!detail::is_number(x))
      throw Unsupported("the growth of this sequence depends on " + x.name());
  }
}

long height_of(const Vector& functions) {
  long height = 0;
  for (const RationalFunction& f : functions)
    height = std::max({height, f.numerator().height(), f.denominator().height()});
  return height;
}

AsymptoticExpansion by_operator(const Sequence& a, long depth, const FarValue& far_value) {
  require_numbers(detail::defining_data(a), a.shift());
  const Operator op = detail::trimmed(a).op();
  const long dropped = a.op().order() - op.order();
  const auto is_zero = [](const RationalFunction& f) { return detail::is_zero(f, "the value"); };
  const Vector state = detail::values_from(a, detail::regular_from(a) + dropped, op.order());
  if (std::ranges::none_of(
          state, [](const RationalFunction& f) { return detail::vanishes(f) == Truth::no; }) &&
      std::ranges::all_of(state, is_zero))
    return {};
  const bool is_small = op.order() <= 4 && detail::degree_of(op) <= 6 &&
                        detail::constants_in(op.coefficients()).empty();
  std::function<Numbers(const std::vector<long>&)> values = remembered_values(far_value);
  if (detail::has_constants(a))
    values = [&](const std::vector<long>& indices) { return values_with_constants(a, indices); };
  return detail::fitted_expansion(
      {a.shift().index(), detail::growths(op),
       [&](const detail::Growth& growth, long own) { return formal_solutions(op, growth, own); },
       values, std::max(400L, 4 * detail::regular_from(a)), height_of(detail::defining_data(a)), 10,
       is_small},
      depth);
}

AsymptoticExpansion by_system(const Realization& a, long depth, const FarValue& far_value) {
  detail::SystemSolutions solutions(a.element);
  std::vector<detail::Growth> growths = solutions.growths();
  std::erase_if(growths,
                [](const detail::Growth& each) { return each.bases == detail::field_generator(); });

  long height = 0;
  for (const RationalFunction& c : a.element.coordinates())
    height = std::max(height, std::abs(c.numerator().height() - c.denominator().height()));
  return detail::fitted_expansion(
      {a.shift().index(), growths, std::ref(solutions), remembered_values(far_value),
       std::max(800L, 4 * a.from), height / 4, a.dimension() <= most_small_dimension ? 6 : 3, false,
       true},
      depth);
}

}  // namespace

// What the connection's limit does not explain is left to the operator.
AsymptoticExpansion detail::expansion_of(const Sequence& a, long depth,
                                         const std::function<Rational(long)>& far_value,
                                         bool is_cheap) {
  if (depth < 0) throw InputError("the depth may not be negative");
  enforce(rank_limit, depth);
  if (!Realization::is_kept_by(a)) return by_operator(a, depth, far_value);
  const Realization own = Realization::of(a);
  if (!a.shift().q() && parameters_of(own.data(), a.shift()).empty() &&
      (own.dimension() > most_small_dimension ||
       has_large_annihilator(own.element, is_cheap ? 5'000 : 100'000))) {
    if (vanishes_from(own)) return {};
    try {
      return by_system(own, depth, far_value);
    } catch (const Unsupported&) {
      report("the limit of the connection does not give the growth");
    }
  }
  return by_operator(minimal(a).sequence, depth, far_value);
}

AsymptoticExpansion asymptotic_expansion(const Sequence& a, long depth) {
  return detail::expansion_of(a, depth,
                              [&](long n) { return far_term(a, n).as_rational().value(); });
}

std::vector<AsymptoticTerm> asymptotics(const Sequence& a, long depth) {
  return asymptotic_expansion(a, depth).leading;
}

}  // namespace oremod
