#include <oremod/ore/modular/detail/run_values.hpp>

#include <algorithm>

#include <oremod/ore/modular/detail/node_tree.hpp>

namespace oremod::detail {
namespace {

/// Past this length, the differences of the powers take too much memory.
constexpr std::size_t most_stepped_length = 400;

std::size_t longest_of(const std::vector<std::span<const Lanes>>& polynomials,
                       const std::vector<std::size_t>& places) {
  std::size_t length = 1;
  for (const std::size_t i : places) length = std::max(length, polynomials[i].size());
  return length;
}

}  // namespace

RunValues::RunValues(const LaneField& field, std::vector<std::span<const Lanes>> polynomials,
                     LaneVector points, const Step& step)
    : field_(field), polynomials_(std::move(polynomials)), points_(std::move(points)) {
  std::vector<std::span<const Lanes>> long_ones;
  for (std::size_t i = 0; i < polynomials_.size(); ++i) {
    const std::size_t length = polynomials_[i].size();
    if (!step.is_ratio && NodeTree::pays(length, points_.size())) {
      long_.push_back(i);
      long_ones.push_back(polynomials_[i]);
    } else if (!step.is_ratio && length <= most_stepped_length &&
               3 * length / 2 + 4 <= points_.size()) {
      stepped_.push_back(i);
    } else {
      direct_.push_back(i);
    }
  }
  if (!stepped_.empty()) start_tables(step);
  if (long_.empty()) return;
  long_values_ = NodeTree(field, points_[0], step.by,
                          std::max(points_.size(), longest_of(polynomials_, long_)))
                     .evaluate(long_ones);
}

// Row e has the differences of xᵉ, by Leibniz's rule Δʲ(x·g) = (x − j·h)·Δʲg − j·h·Δʲ⁻¹g.
void RunValues::start_tables(const Step& step) {
  constexpr std::size_t chunk = 8;
  const std::size_t size = longest_of(polynomials_, stepped_);
  const LaneVector steps = field_.progression(Lanes{}, step, size);
  const LaneVector nodes(points_.rbegin(), points_.rbegin() + static_cast<long>(size));
  LaneVector rows(size * size);
  LaneVector lower(size);
  rows[0] = field_.one();
  for (std::size_t e = 1; e < size; ++e) {
    Lanes* row = &rows[e * size];
    field_.multiply(row, row - size, nodes.data(), e);
    field_.multiply(lower.data(), row - size, &steps[1], e);
    field_.subtract(row + 1, row + 1, lower.data(), e);
  }
  std::size_t total = 0;
  for (const std::size_t i : stepped_) total += polynomials_[i].size();
  tables_.resize(total);
  for (std::size_t j = 0; j < size; j += chunk) {
    Lanes* table = tables_.data();
    for (const std::size_t i : stepped_) {
      const std::span<const Lanes> f = polynomials_[i];
      if (j < f.size()) {
        field_.dot(table + j, {&f[j], 1, 0}, {&rows[j * size + j], size}, f.size() - j,
                   std::min(chunk, f.size() - j));
      }
      table += f.size();
    }
  }
  field_.to_table(tables_);
}

void RunValues::take(Lanes* out, std::size_t stride, std::size_t count) {
  const std::size_t first = points_.size() - count;
  if (!direct_.empty()) take_directly(out, stride, count);
  Lanes* table = tables_.data();
  for (const std::size_t i : stepped_) {
    field_.advance(out + i * stride + count, {table, polynomials_[i].size()}, count);
    table += polynomials_[i].size();
  }
  for (std::size_t j = 0; j < long_.size(); ++j)
    std::copy_n(&long_values_[j][first], count, out + long_[j] * stride);
  points_.resize(first);
}

// A few points at a time, so that their powers stay in the first cache.
void RunValues::take_directly(Lanes* out, std::size_t stride, std::size_t count) {
  const std::size_t length = longest_of(polynomials_, direct_);
  const std::size_t most = std::max<std::size_t>(4, 320 / length / 4 * 4);
  for (std::size_t done = 0; done < count; done += most) {
    const std::size_t size = std::min(most, count - done);
    const Lanes* points = &points_[points_.size() - count + done];
    powers_.resize(length * size);
    std::fill_n(powers_.begin(), size, field_.one());
    for (std::size_t e = 1; e < length; ++e)
      field_.multiply(&powers_[e * size], &powers_[(e - 1) * size], points, size);
    for (const std::size_t i : direct_) {
      field_.dot(out + i * stride + done, {polynomials_[i].data(), 1, 0}, {powers_.data(), size},
                 polynomials_[i].size(), size);
    }
  }
}

}  // namespace oremod::detail
