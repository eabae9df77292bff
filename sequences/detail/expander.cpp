// The sequence is a combination of the formal solutions. Its constants are fitted to its values
// further and further out, and a constant counts only to the digits on which two fits agree.
#include <oremod/sequences/detail/expander.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/sequences/detail/growth_term.hpp>

namespace oremod::detail {
namespace {

using Numbers = std::vector<Ball>;

constexpr long most_digits = 20;
constexpr long least_digits = 12;
constexpr Limit fit_limit{"the index at which asymptotic constants are fitted", 40'000};

/// By Gauss's elimination. The points are spread, and irregular so that no period divides them all.
Numbers fit(const GrowthSource& source, const std::vector<GrowthTerm>& solutions, long first) {
  const long size = std::ssize(solutions);
  std::vector<long> indices;
  for (long i = 0; i < size; ++i)
    indices.push_back(first + (first / (2 * size) + 59) / 60 * 60 * i + i);
  const Numbers values = source.values(indices);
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
  const Growth* growth;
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
  Expander(const GrowthSource& source, long depth) : source_(source), depth_(depth) {
    for (const Growth& growth : source_.growths) {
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
    for (const Growth& growth : source_.growths) {
      if (std::find_if(top, end, [&](const Rate& each) { return each.growth == &growth; }) == end)
        continue;
      const auto [known, is_new] = formal_.try_emplace({&growth, depth});
      if (is_new) known->second = source_.solutions(growth, depth);
      for (const FormalSolution& formal : known->second) {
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
    if (source_.is_large && is_absent(top)) return;
    long depth =
        std::max(depth_ + source_.spare_depth, source_.spare_depth + (source_.is_large ? 4 : 6));
    for (long n = enforce(fit_limit, source_.first_index);; n *= 2) {
      const std::vector<GrowthTerm> solutions = solutions_from(top, n, depth);
      if (solutions.empty()) return;
      const bool is_last = !within(fit_limit, 4 * n);
      const bool is_far = n >= 8 * source_.first_index;
      const Numbers before = fit(source_, solutions, n);
      const Numbers after = fit(source_, solutions, 2 * n);
      AsymptoticExpansion found;
      if (sort_out(solutions, *top, before, after, found) &&
          (found.numerically_zero.empty() || is_last ||
           (found.leading.empty() && !source_.is_large ? is_negligible(after.front(), 2'000)
                                                       : is_far || source_.is_large))) {
        std::ranges::move(found.numerically_zero, std::back_inserter(result_.numerically_zero));
        result_.leading = std::move(found.leading);
        result_.lower = std::move(found.lower);
        return;
      }
      if (is_last) enforce(fit_limit, 4 * n);
      if (source_.is_small && n >= 800) depth = std::max(depth, std::min(2 * depth, 64L));
    }
  }

  /// Whether a constant is far below anything that the sequence's numbers suggest.
  bool is_negligible(const Ball& constant, long margin) const {
    return constant.log_abs() < -static_cast<double>(margin + 4 * source_.height);
  }

  /// Whether the values are far below the solutions of a rate, which then need no series.
  bool is_absent(Rates top) {
    constexpr long samples = 6;
    std::vector<long> indices(samples);
    std::iota(indices.begin(), indices.end(), source_.first_index);
    Ball size;
    for (const Ball& value : source_.values(indices)) size = size + value.bound();
    std::vector<AsymptoticTerm> absent;
    for (const GrowthTerm& own : solutions_from(top, std::numeric_limits<int>::max(), 0)) {
      const Ball bound = (size / own(source_.first_index).abs()).bound();
      if (size.may_be_zero() || !is_negligible(bound, 40)) return false;
      absent.push_back(own.written(bound.to_string(2), source_.index.name(), 0));
    }
    std::ranges::move(absent, std::back_inserter(result_.numerically_zero));
    return !absent.empty();
  }

  /// False if a constant that matters has neither settled nor shrunk.
  bool sort_out(const std::vector<GrowthTerm>& solutions, const Rate& top, const Numbers& before,
                const Numbers& after, AsymptoticExpansion& found) const {
    const std::string& n = source_.index.name();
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

  const GrowthSource& source_;
  long depth_;
  std::vector<Rate> rates_;
  std::map<std::pair<const Growth*, long>, std::vector<FormalSolution>> formal_;
  AsymptoticExpansion result_;
};

}  // namespace

AsymptoticExpansion fitted_expansion(const GrowthSource& source, long depth) {
  AsymptoticExpansion result = Expander(source, depth).run();
  if (result.leading.empty()) throw Unsupported("no solution at infinity fits the values");
  return result;
}

}  // namespace oremod::detail
