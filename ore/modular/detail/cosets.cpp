#include <oremod/ore/modular/detail/cosets.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/modular/detail/interpolation.hpp>

namespace oremod::detail {
namespace {

std::size_t roots_for(std::size_t count) {
  return std::bit_floor(static_cast<std::size_t>(std::sqrt(count)));
}

}  // namespace

std::size_t Cosets::size_for(std::size_t count) {
  const std::size_t roots = roots_for(count);
  return (count + roots - 1) / roots * roots;
}

// On the coset of c, a polynomial is its remainder by xᵇ − cᵇ, whose coefficients are polynomials
// in cᵇ.
Cosets::Cosets(const LaneField& field, std::size_t count)
    : field_(field),
      roots_(roots_for(count)),
      cosets_(size_for(count) / roots_),
      inverse_(cosets_ * cosets_) {
  const Lanes root = field.root_of_unity(roots_);
  const Lanes ratio = field.random();
  for (const Lanes& leader : field.progression(field.random(), {ratio, true}, cosets_))
    std::ranges::copy(field.progression(leader, {root, true}, roots_), std::back_inserter(nodes_));

  LaneVector reciprocals = nodes_;
  field.invert(reciprocals);
  transforms_.assign(nodes_.size() * roots_, field.one());
  for (std::size_t row = 0; row < nodes_.size(); ++row) {
    if (row % roots_ == 0) continue;
    field.multiply(&transforms_[row * roots_], &transforms_[(row - 1) * roots_],
                   &reciprocals[row - row % roots_], roots_);
  }

  const auto raised = [&](const Lanes& x) {
    return field.progression(x, {x, true}, roots_).back();
  };
  const Lanes step = raised(ratio);
  const Nodes powers(field, raised(nodes_[0]), {step, true}, cosets_);
  for (std::size_t j = 0; j < cosets_; ++j) {
    LaneVector column(cosets_);
    column[j] = field.one();
    powers.to_newton(column);
    powers.to_powers(column);
    for (std::size_t i = 0; i < cosets_; ++i) inverse_[i * cosets_ + j] = column[i];
  }
}

// A few columns at a time stay in the cache through both stages.
void Cosets::interpolate(LaneVector& rows) const {
  constexpr std::size_t most_columns = 4;
  const std::size_t length = rows.size() / nodes_.size();
  LaneVector remainders(nodes_.size() * most_columns);
  for (std::size_t first = 0; first < length; first += most_columns) {
    checkpoint();
    const std::size_t columns = std::min(most_columns, length - first);
    const auto place = [&](std::size_t row) { return row % roots_ * cosets_ + row / roots_; };
    for (std::size_t row = 0; row < nodes_.size(); ++row) {
      field_.dot(&remainders[place(row) * columns], {&transforms_[row * roots_], 1, 0},
                 {&rows[(row - row % roots_) * length + first], length}, roots_, columns);
    }
    for (std::size_t row = 0; row < nodes_.size(); ++row) {
      field_.dot(&rows[row * length + first], {&inverse_[row / roots_ * cosets_], 1, 0},
                 {&remainders[place(row % roots_) * columns], columns}, cosets_, columns);
    }
  }
}

}  // namespace oremod::detail
