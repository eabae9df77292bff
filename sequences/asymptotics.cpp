// The sequence is a combination of the formal solutions. Its constants are fitted to its values
// further and further out, and a constant counts only to the digits on which two fits agree.
#include <oremod/sequences/asymptotics.hpp>

#include <algorithm>
#include <cmath>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/detail/indicial.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/sequences/detail/constant_sequences.hpp>
#include <oremod/sequences/detail/growth_term.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/sequences/far_term.hpp>

namespace oremod {
namespace {

using detail::Ball;
using detail::GrowthTerm;
using Numbers = std::vector<Ball>;

constexpr long fitted_depth = 16;
constexpr long most_digits = 20;
constexpr long least_digits = 12;
constexpr detail::Limit fit_limit{"the index at which asymptotic constants are fitted", 40'000};

/// The values at ascending indices.
Numbers far_values(const Sequence& a, const std::vector<long>& indices) {
  Numbers values;
  if (!detail::has_constants(a)) {
    for (const long n : indices)
      values.emplace_back(*far_term(a, n).as_rational(), GrowthTerm::bits);
    return values;
  }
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

/// By Gauss's elimination. The points are spread, and irregular so that no period divides them all.
Numbers fit(const Sequence& a, const std::vector<GrowthTerm>& solutions, long first) {
  const long size = std::ssize(solutions);
  std::vector<long> indices;
  for (long i = 0; i < size; ++i)
    indices.push_back(first + (first / (2 * size) + 59) / 60 * 60 * i + i);
  const Numbers values = far_values(a, indices);
  std::vector<Numbers> rows(size);
  for (long i = 0; i < size; ++i) {
    const Ball scale = solutions[0](indices[i]);
    for (const GrowthTerm& solution : solutions) rows[i].push_back(solution(indices[i]) / scale);
    rows[i].push_back(values[i] / scale);
  }
  for (long j = 0; j < size; ++j) {
    std::swap(rows[j],
              *std::ranges::max_element(rows.begin() + j, rows.end(), {},
                                        [&](const Numbers& row) { return row[j].log_abs(); }));
    for (long i = 0; i < size; ++i) {
      const Ball multiple = i == j ? Ball() : rows[i][j] / rows[j][j];
      for (long l = j; l <= size; ++l) rows[i][l] = (rows[i][l] - multiple * rows[j][l]).midpoint();
    }
  }
  Numbers result;
  for (long j = 0; j < size; ++j) result.push_back((rows[j][size] / rows[j][j]).midpoint());
  return result;
}

/// The solutions of the size n!^κ·|ρ|ⁿ, for one root ρ.
struct Rate {
  const detail::Growth* growth;
  Ball modulus;

  /// The logarithm of the factor by which one step leaves a smaller rate behind.
  double lead_over(const Rate& other) const {
    return growth->factorial_power != other.growth->factorial_power
               ? 1
               : (modulus / other.modulus).log().to_double();
  }
  bool operator>(const Rate& other) const {
    const int order = cmp(growth->factorial_power, other.growth->factorial_power);
    return order != 0 ? order > 0 : GrowthTerm::compare(modulus, other.modulus) > 0;
  }
};

class Expander {
 public:
  Expander(const Sequence& a, const Operator& op, long depth)
      : a_(a), op_(op), depth_(depth), growths_(detail::growths(op)) {
    for (const detail::Growth& growth : growths_) {
      for (const Ball& base : GrowthTerm::roots_of(growth.bases))
        rates_.push_back({&growth, base.abs()});
    }
    std::stable_sort(rates_.begin(), rates_.end(), std::greater<>());
  }

  AsymptoticExpansion run() {
    for (auto top = rates_.begin(); top != rates_.end() && result_.leading.empty();) {
      const auto next =
          std::find_if(top, rates_.end(), [&](const Rate& each) { return *top > each; });
      expand_at(top);
      top = next;
    }
    return std::move(result_);
  }

 private:
  using Rates = std::vector<Rate>::const_iterator;

  /// Those of the rates that have not died away beside the first, at the index, by falling size.
  std::vector<GrowthTerm> solutions_from(Rates top, long n, long depth) {
    const auto end = std::find_if(top, rates_.cend(), [&](const Rate& each) {
      return top->lead_over(each) * static_cast<double>(n) > 8.0 * static_cast<double>(depth);
    });
    std::vector<GrowthTerm> solutions;
    for (const detail::Growth& growth : growths_) {
      if (std::find_if(top, end, [&](const Rate& each) { return each.growth == &growth; }) == end)
        continue;
      const auto [known, is_new] = formal_.try_emplace({&growth, depth});
      if (is_new) known->second = detail::formal_solutions(op_, growth, depth);
      for (const detail::FormalSolution& formal : known->second) {
        for (const Ball& root : GrowthTerm::roots_of(formal.field)) {
          GrowthTerm solution(formal, root);
          const Rate own{&growth, solution.base().abs()};
          if (!(own > *top) && !(*(end - 1) > own)) solutions.push_back(std::move(solution));
        }
      }
    }
    std::ranges::stable_sort(
        solutions, [](const GrowthTerm& x, const GrowthTerm& y) { return x.compare_size(y) > 0; });
    return solutions;
  }

  /// A constant that does not settle is fitted again with deeper series, where those are cheap, and
  /// further out, where a tiny multiple of a great solution shows.
  void expand_at(Rates top) {
    const bool is_small = op_.order() <= 4 && detail::degree_of(op_) <= 6 &&
                          detail::constants_in(op_.coefficients()).empty();
    long depth = std::max(depth_ + 10, fitted_depth);
    for (long n = detail::enforce(fit_limit, std::max(400L, 4 * detail::regular_from(a_)));;
         n *= 2) {
      const std::vector<GrowthTerm> solutions = solutions_from(top, n, depth);
      const bool is_last = !detail::within(fit_limit, 4 * n);
      const Numbers before = fit(a_, solutions, n);
      const Numbers after = fit(a_, solutions, 2 * n);
      AsymptoticExpansion found;
      if (sort_out(solutions, *top, before, after, found) &&
          (found.numerically_zero.empty() || is_last ||
           (found.leading.empty() ? is_negligible(after.front()) : n >= 3'200))) {
        std::ranges::move(found.numerically_zero, std::back_inserter(result_.numerically_zero));
        result_.leading = std::move(found.leading);
        result_.lower = std::move(found.lower);
        return;
      }
      if (is_last) detail::enforce(fit_limit, 4 * n);
      if (is_small && n >= 800) depth = std::max(depth, std::min(2 * depth, 64L));
    }
  }

  /// Whether a constant is far below anything that the sequence's numbers suggest.
  bool is_negligible(const Ball& constant) const {
    long height = 0;
    for (const RationalFunction& f : detail::defining_data(a_))
      height = std::max({height, f.numerator().height(), f.denominator().height()});
    return constant.log_abs() < -static_cast<double>(2'000 + 4 * height);
  }

  /// False if a constant that matters has neither settled nor shrunk.
  bool sort_out(const std::vector<GrowthTerm>& solutions, const Rate& top, const Numbers& before,
                const Numbers& after, AsymptoticExpansion& found) const {
    const std::string& n = a_.shift().index().name();
    double greatest = -std::numeric_limits<double>::infinity();
    for (const Ball& c : after) greatest = std::max(greatest, c.log_abs());
    const GrowthTerm* leader = nullptr;
    for (std::size_t i = 0; i < solutions.size(); ++i) {
      const GrowthTerm& own = solutions[i];
      const Ball depth =
          leader == nullptr ? Ball(depth_) : own.exponent() - leader->exponent() + depth_;
      if (GrowthTerm::compare(own.base().abs(), top.modulus) != 0 ||
          (leader != nullptr &&
           (own.compare_scale(*leader) < 0 || GrowthTerm::compare(depth, 0) < 0)))
        break;
      const double size = after[i].log_abs();
      const double digits = (size - (after[i] - before[i]).log_abs()) / std::log(10.0);
      if (digits >= least_digits) {
        if (leader == nullptr) leader = &own;
        (own.compare_size(*leader) == 0 ? found.leading : found.lower)
            .push_back(own.written(
                after[i].to_string(static_cast<long>(std::min<double>(digits, most_digits))), n,
                depth));
        continue;
      }
      // A constant that is 0 shrinks with the error of the series, or is rounding alone.
      if (size > before[i].log_abs() - 2 && size > greatest - GrowthTerm::bits / 2.0) return false;
      found.numerically_zero.push_back(
          own.written((before[i].bound() + after[i].bound()).to_string(2), n, 0));
    }
    return true;
  }

  const Sequence& a_;
  const Operator& op_;
  long depth_;
  std::vector<detail::Growth> growths_;
  std::vector<Rate> rates_;
  std::map<std::pair<const detail::Growth*, long>, std::vector<detail::FormalSolution>> formal_;
  AsymptoticExpansion result_;
};

}  // namespace

AsymptoticExpansion asymptotic_expansion(const Sequence& a, long depth) {
  for (const Symbol x : detail::parameters_of(detail::defining_data(a), a.shift())) {
    if (!detail::is_number(x))
      throw Unsupported("the growth of this sequence depends on " + x.name());
  }
  if (depth < 0) throw InputError("the depth may not be negative");
  const Operator op = detail::trimmed(a).op();
  const long dropped = a.op().order() - op.order();
  const auto is_zero = [](const RationalFunction& f) { return detail::is_zero(f, "the value"); };
  const Vector state = detail::values_from(a, detail::regular_from(a) + dropped, op.order());
  if (std::ranges::none_of(
          state, [](const RationalFunction& f) { return detail::vanishes(f) == Truth::no; }) &&
      std::ranges::all_of(state, is_zero))
    return {};
  AsymptoticExpansion result = Expander(a, op, detail::enforce(detail::rank_limit, depth)).run();
  if (result.leading.empty()) throw Unsupported("no solution at infinity fits the values");
  return result;
}

std::vector<AsymptoticTerm> asymptotics(const Sequence& a, long depth) {
  return asymptotic_expansion(a, depth).leading;
}

}  // namespace oremod
