#include <oremod/ore/modular/detail/reconstruct.hpp>

#include <algorithm>
#include <set>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/modular/detail/approximant.hpp>
#include <oremod/ore/modular/detail/lift.hpp>

namespace oremod::detail {
namespace {

/// The black box along the curve parameter[i] = base[i] + t^strides[i]; a stride of 0 stays put.
class Curve {
 public:
  Curve(const std::vector<Symbol>& parameters, const BlackBox& box,
        std::vector<std::size_t> strides)
      : parameters_(parameters), box_(box), strides_(std::move(strides)) {}

  const PrimeField& field() const { return base_.field(); }
  Word base(std::size_t i) { return base_[parameters_[i]]; }

  /// Samples until the quotient of two random combinations of the entries is seen to be
  /// rational, and returns its degree.
  std::size_t settle(std::size_t count) {
    for (;; count += count / 2) {
      sample(enforce(degree_limit, count));
      const Approximants found = approximants(nodes_, {combination(0), combination(1)}, field());
      if (found.relations.empty()) continue;
      for (std::size_t i = 0; i < found.relations.front().size(); i += 2)
        second_.push_back(found.relations.front()[i]);
      return found.least_degree;
    }
  }

  /// The entries as polynomials in t, once settled, scaled so that one combination is `second_`.
  std::vector<Words> entries() {
    const Words xs(nodes_.begin(), nodes_.begin() + std::ssize(second_));
    Words scales = combination(1);
    for (std::size_t t = 0; t < xs.size(); ++t)
      scales[t] = field().divide(field().evaluate(second_, xs[t]), scales[t]);
    std::vector<Words> result(values_.front().size());
    parallel_for(result.size(), [&](std::size_t i) {
      Words ys;
      for (std::size_t t = 0; t < xs.size(); ++t)
        ys.push_back(field().multiply(values_[t][i], scales[t]));
      result[i] = field().interpolate(xs, ys);
    });
    return result;
  }

 private:
  void sample(std::size_t count) {
    const std::size_t known = nodes_.size();
    while (nodes_.size() < count) nodes_.push_back(random_source()() % field().prime());
    for (std::size_t i = 0; i < parameters_.size(); ++i) base(i);
    values_.resize(count);
    parallel_for(count - known, [&](std::size_t t) {
      RandomPoint point = base_;
      for (std::size_t i = 0; i < parameters_.size(); ++i) {
        const Word move = field().power(nodes_[known + t], static_cast<long>(strides_[i]));
        if (strides_[i] > 0) point.set(parameters_[i], field().add(point[parameters_[i]], move));
      }
      values_[known + t] = box_(point);
    });
    if (std::ranges::any_of(values_,
                            [&](const Words& v) { return v.size() != values_.front().size(); }))
      throw Unlucky{};
  }

  /// The entries are taken as coefficients, and evaluated at one of two random places.
  Words combination(std::size_t which) const {
    Words result;
    for (const Words& v : values_) result.push_back(field().evaluate(v, nodes_[which]));
    return result;
  }

  const std::vector<Symbol>& parameters_;
  const BlackBox& box_;
  std::vector<std::size_t> strides_;
  RandomPoint base_ = approximant_point();
  Words nodes_;
  std::vector<Words> values_;
  Words second_;
};

/// Replaces each variable y of a dense table, packed by `strides`, with y − base.
void unshift(Words& table, const std::vector<std::size_t>& strides, Curve& curve) {
  for (std::size_t axis = 0; axis + 1 < strides.size(); ++axis) {
    const std::size_t length = strides[axis + 1] / strides[axis];
    for (std::size_t first = 0; first < table.size(); ++first) {
      if (first / strides[axis] % length != 0) continue;
      Words line;
      for (std::size_t e = 0; e < length; ++e) line.push_back(table[first + e * strides[axis]]);
      PrimeField::trim(line);
      line = curve.field().translate(line, curve.field().negate(curve.base(axis)));
      for (std::size_t e = 0; e < line.size(); ++e) table[first + e * strides[axis]] = line[e];
    }
  }
}

}  // namespace

// Kronecker's substitution makes one variable of the parameters, once their degrees are known.
std::vector<Polynomial> reconstruct(const std::vector<Symbol>& parameters, const BlackBox& box) {
  std::vector<std::size_t> strides{1};
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    std::vector<std::size_t> only(parameters.size());
    only[i] = 1;
    strides.push_back(
        enforce(degree_limit, strides.back() * (Curve(parameters, box, only).settle(16) + 1)));
  }
  const std::size_t size = strides.back();
  const auto image = [&] {
    if (parameters.empty()) {
      RandomPoint point = approximant_point();
      return ProjectiveLift::prepare(point.field().prime(), box(point));
    }
    Curve curve(parameters, box, strides);
    if (curve.settle(2 * size + 10) >= size) throw Unlucky{};
    Words residues;
    for (Words& table : curve.entries()) {
      table.resize(size);
      unshift(table, strides, curve);
      residues.insert(residues.end(), table.begin(), table.end());
    }
    return ProjectiveLift::prepare(curve.field().prime(), std::move(residues));
  };
  ProjectiveLift lift;
  std::optional<std::vector<Integer>> integers;
  for (std::size_t length = 0; !integers; integers = lift.result()) {
    report("lifting, with " + std::to_string(enforce(index_limit, lift.prime_count())) + " primes");
    ProjectiveLift::Image next = image();
    if (std::exchange(length, next.residues.size()) != next.residues.size() &&
        lift.prime_count() > 0)
      throw Unlucky{};
    lift.add(std::move(next));
  }
  std::vector<Polynomial> result;
  for (std::size_t first = 0; first < integers->size(); first += size) {
    std::vector<Monomial> terms;
    for (std::size_t place = 0; place < size; ++place) {
      if ((*integers)[first + place] == 0) continue;
      Monomial& term = terms.emplace_back(Monomial{std::move((*integers)[first + place]), {}});
      for (std::size_t i = 0; i < parameters.size(); ++i)
        term.exponents.push_back(static_cast<long>(place % strides[i + 1] / strides[i]));
    }
    result.push_back(from_terms(std::move(terms), parameters));
  }
  return result;
}

std::vector<Symbol> parameters_of(const std::vector<RationalFunction>& functions,
                                  const Shift& sigma) {
  std::set<Symbol> symbols;
  if (sigma.q()) symbols.insert(*sigma.q());
  for (const RationalFunction& f : functions)
    std::ranges::copy(f.symbols(), std::inserter(symbols, symbols.end()));
  symbols.erase(sigma.variable());
  return {symbols.begin(), symbols.end()};
}

std::vector<RationalFunction> interleaved_polynomials(const std::vector<Polynomial>& entries,
                                                      std::size_t count, Symbol x) {
  std::vector<RationalFunction> result;
  for (std::size_t i = 0; i < count; ++i) {
    std::vector<Polynomial> coefficients;
    for (std::size_t j = i; j < entries.size(); j += count) coefficients.push_back(entries[j]);
    result.emplace_back(Polynomial::from_coefficients(coefficients, x));
  }
  return result;
}

}  // namespace oremod::detail
