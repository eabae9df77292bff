#include <oremod/modules/reduction/detail/degree_reduction.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod::detail {

DegreeReduction::DegreeReduction(Matrix u, RationalFunction w, const Shift& sigma,
                                 std::optional<DegreeBound> bound)
    : u_(std::move(u)),
      w_(std::move(w)),
      sigma_(sigma),
      rank_(std::ssize(u_.columns())),
      bound_(bound) {
  const Symbol x = sigma.variable();
  long low = 0;
  long high = w_.numerator().degree(x);
  for (const Vector& column : u_.columns()) {
    for (const RationalFunction& entry : column) {
      if (entry.is_zero()) continue;
      low = std::min(low, -entry.denominator().degree(x));
      high = std::max(high, degree_in(entry, x));
    }
  }
  middle_ = sigma.q() ? (low + high) / 2 : 0;
  rise_ = std::max(high - middle_, middle_ - low);
  cover(rise_);
}

long DegreeReduction::column(long power, std::size_t component, long middle) const {
  const long offset = power - middle;
  return (2 * std::abs(offset) - static_cast<long>(offset < 0)) * rank_ +
         static_cast<long>(component);
}

long DegreeReduction::power_of(long column, long middle) const {
  const long level = column / rank_;
  return middle + (level % 2 == 0 ? level / 2 : -(level + 1) / 2);
}

SparseVector DegreeReduction::columns_of(const Vector& p) const {
  SparseVector result;
  for (std::size_t i = 0; i < p.size(); ++i) {
    const Elimination entries(p[i], sigma_.variable());
    for (long power = entries.low(); power <= entries.high(); ++power) {
      if (entries.has(power)) result[column(power, i, middle_)] = entries.coefficient(power);
    }
  }
  return result;
}

Vector DegreeReduction::polynomials_of(const SparseVector& preimage) const {
  std::vector<Vector> terms(rank_);
  for (const auto& [index, entry] : preimage)
    terms[index % rank_].push_back(entry *
                                   pow(RationalFunction(sigma_.variable()), power_of(index, 0)));
  Vector result;
  for (Vector& each : terms) result.push_back(add_all(std::move(each)));
  return result;
}

void DegreeReduction::insert(long power, std::size_t component) {
  const RationalFunction g = pow(RationalFunction(sigma_.variable()), power);
  Vector image = scaled(sigma_(g), u_.columns()[component]);
  image[component] -= w_ * g;
  TrackedVector row{columns_of(image), {{column(power, component, 0), 1}}};
  while (!row.entries.empty()) {
    const auto [last, entry] = *row.entries.rbegin();
    const auto known = rows_.find(last);
    if (known == rows_.end()) {
      fall_ = std::max(fall_, std::abs(power) + rise_ - std::abs(power_of(last, 0)));
      if (!used_.contains(last)) rows_[last].add_multiple(entry.inverse(), row);
      return;
    }
    row.add_multiple(-entry, known->second);
  }
  kernel_.push_back(polynomials_of(row.combination));
}

void DegreeReduction::cover(long distance) {
  const auto needed = [&] {
    if (bound_) return std::max(bound_->least, distance + std::abs(middle_) + bound_->slack);
    return std::max(distance - rise_ + fall_, fall_ > 0 ? 2L : 0L);
  };
  while (covered_ < enforce(distance_limit, needed())) {
    ++covered_;
    for (std::size_t i = 0; i < u_.column_count(); ++i) {
      insert(covered_, i);
      if (sigma_.q() && covered_ > 0) insert(-covered_, i);
    }
  }
}

DegreeReduction::Result DegreeReduction::reduce(const Vector& p) {
  SparseVector rest = columns_of(p);
  if (!rest.empty()) cover(std::abs(power_of(rest.rbegin()->first, 0)));
  SparseVector remainder;
  SparseVector preimage;
  while (!rest.empty()) {
    const auto [last, entry] = *rest.rbegin();
    const auto row = rows_.find(last);
    if (row == rows_.end()) {
      used_.insert(last);
      remainder.insert(rest.extract(last));
    } else {
      add_multiple(rest, -entry, row->second.entries);
      add_multiple(preimage, entry, row->second.combination);
    }
  }
  return {std::move(remainder), polynomials_of(preimage)};
}

}  // namespace oremod::detail
