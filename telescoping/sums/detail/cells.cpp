#include <oremod/telescoping/sums/detail/cells.hpp>

#include <algorithm>
#include <map>
#include <numeric>

#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {
namespace {

/// slopes·x + constant ≥ 0, keeping the strongest for each direction.
using Inequalities = std::map<std::vector<long>, long>;

void add_inequality(Inequalities& to, std::vector<long> slopes, long constant) {
  constexpr long safe = 1L << 30;
  const long common =
      std::max(1L, std::accumulate(slopes.begin(), slopes.end(), 0L, std::gcd<long, long>));
  for (long& slope : slopes) slope /= common;
  constant = constant >= 0 ? constant / common : -((common - 1 - constant) / common);
  // Leaving an inequality out only makes the region larger.
  if (std::abs(constant) > safe ||
      std::ranges::any_of(slopes, [](long slope) { return std::abs(slope) > safe; }))
    return;
  long& kept = to.try_emplace(std::move(slopes), constant).first->second;
  kept = std::min(kept, constant);
}

Inequalities eliminate(const Inequalities& system, std::size_t index) {
  Inequalities result;
  for (const auto& [rising, low] : system) {
    if (rising[index] == 0) add_inequality(result, rising, low);
    for (const auto& [falling, high] : system) {
      if (rising[index] <= 0 || falling[index] >= 0) continue;
      std::vector<long> slopes(rising.size());
      for (std::size_t i = 0; i < slopes.size(); ++i)
        slopes[i] = rising[index] * falling[i] - falling[index] * rising[i];
      add_inequality(result, std::move(slopes), rising[index] * high - falling[index] * low);
    }
  }
  return result;
}

void search_cells(Region& region, const std::vector<Form>& forms, std::map<Form, bool>& signs,
                  std::size_t next, const std::function<bool(const Signs&)>& test, long& last) {
  checkpoint();
  const long here = last_index(region);
  if (here <= last) return;
  if (next == forms.size()) {
    if (test([&](const Form& form) { return signs.at(form); })) last = here;
    return;
  }
  for (const bool sign : {true, false}) {
    signs[forms[next]] = sign;
    region.push_back(sign ? forms[next] : forms[next].complement());
    search_cells(region, forms, signs, next + 1, test, last);
    region.pop_back();
  }
}

Form length_plus_one(const Range& range) {
  Form sum{range.low->slopes, range.low->constant + range.high->constant};
  for (std::size_t i = 0; i < sum.slopes.size(); ++i) sum.slopes[i] += range.high->slopes[i];
  return sum;
}

/// Whether the summand is 0 wherever exactly one of the two bounds lets it in.
bool can_replace(const Summation& summation, std::optional<Form> Range::*side, std::size_t index,
                 const Form& candidate) {
  std::vector<Range> others = summation.ranges;
  const std::optional<Form> old = std::exchange(others[index - 1].*side, std::nullopt);
  const Pattern pattern(summation);
  const auto is_blank = [&](const Region& extra) {
    Region region = region_of(others);
    region.insert(region.end(), extra.begin(), extra.end());
    const auto matters = [&](const Signs& positive) {
      return pattern.status(positive) == Status::undefined ||
             (!summation.term.is_zero() && pattern.status(positive) == Status::live);
    };
    return last_index_where(region, pattern.forms(), matters) < 0;
  };
  return old ? is_blank({*old, candidate.complement()}) && is_blank({old->complement(), candidate})
             : is_blank({candidate.complement()});
}

void straighten_bound(Summation& summation, std::optional<Form> Range::*side, std::size_t index) {
  const long sign = side == &Range::low ? 1 : -1;
  std::optional<Form>& bound = summation.ranges[index - 1].*side;
  if (bound && bound->slopes[index] == sign) return;
  for (Form candidate : summation.forms()) {
    if (candidate.slopes[index] * sign <= 0) continue;
    std::fill_n(candidate.slopes.begin() + 1, index - 1, 0);
    candidate.slopes[index] = sign;
    if (!can_replace(summation, side, index, candidate)) continue;
    bound = std::move(candidate);
    return;
  }
  throw Unsupported("the boundary terms cannot be accounted for: in a nested sum, the bounds of " +
                        summation.term.variables()[index].name() +
                        " must be integer-linear, or lie outside a support whose bounds are",
                    summation.place);
}

}  // namespace

long last_index(const Region& region) {
  Inequalities system;
  for (const Form& form : region) add_inequality(system, form.slopes, form.constant - 1);
  for (std::size_t index = 1; !region.empty() && index < region.front().slopes.size(); ++index)
    system = eliminate(system, index);
  long first = 0;
  long last = for_ever;
  for (const auto& [slopes, constant] : system) {
    if (slopes[0] == 0 && constant < 0) return -1;
    if (slopes[0] > 0) first = std::max(first, -constant);
    if (slopes[0] < 0) last = constant;
  }
  return first > last ? -1 : last;
}

long last_index_where(const Region& region, const std::vector<Form>& forms,
                      const std::function<bool(const Signs&)>& test) {
  Region cell = region;
  std::vector<Form> distinct = forms;
  std::sort(distinct.begin(), distinct.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  std::map<Form, bool> signs;
  long last = -1;
  search_cells(cell, distinct, signs, 0, test, last);
  return last;
}

Region region_of(const std::vector<Range>& ranges) {
  Region region;
  for (const auto& [low, high] : ranges) {
    if (low) region.push_back(*low);
    if (high) region.push_back(*high);
  }
  return region;
}

Pattern::Pattern(const Summation& summation) : summation_(summation), forms_(summation.forms()) {
  for (const Polynomial& prime : summation.denominators) {
    if (const auto form = pole_form(prime, summation.term)) poles_.push_back(*form);
  }
  for (const Form& pole : poles_) forms_.insert(forms_.end(), {pole, pole + 1});
}

Status Pattern::status(const Signs& positive) const {
  const auto is_on = [&](const Form& pole) { return positive(pole + 1) && !positive(pole); };
  return std::ranges::any_of(poles_, is_on) ? Status::undefined : summation_.status(positive);
}

void straighten_ranges(Summation& summation) {
  const std::size_t depth = summation.ranges.size();
  for (std::size_t index = 1; index <= depth; ++index) {
    straighten_bound(summation, &Range::low, index);
    straighten_bound(summation, &Range::high, index);
  }
  // An inner range that is empty at the ends of an outer one lets the outer one shrink.
  for (std::size_t index = 2; index <= depth; ++index) {
    for (const auto side : {&Range::low, &Range::high}) {
      std::optional<Form>& bound = summation.ranges[index - 1].*side;
      for (int step = 0; step < 20; ++step) {
        Region edge = region_of(summation.ranges);
        edge.push_back((*bound + -1).complement());
        if (last_index(edge) >= 0) break;
        --bound->constant;
      }
    }
  }
}

long last_reversal(const std::vector<Range>& ranges) {
  long last = -1;
  for (auto range = ranges.begin(); range != ranges.end(); ++range) {
    Region region = region_of({range + 1, ranges.end()});
    region.push_back(length_plus_one(*range).complement());
    last = std::max(last, last_index(region));
  }
  return last;
}

}  // namespace oremod::detail
