#include <oremod/ore/modular/detail/reconstruct.hpp>

#include <algorithm>
#include <set>

#include <oremod/ore/arith/detail/flint.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/modular/detail/approximant.hpp>
#include <oremod/ore/modular/detail/lane_field.hpp>

#include <flint/nmod_poly.h>

namespace oremod::detail {
namespace {

Words reduced_values(const BlackBox& box, Word prime, const Words& point) {
  Words values = box(prime, point);
  for (Word& value : values) value %= prime;
  if (std::ranges::none_of(values, std::identity())) throw Unlucky{};
  return values;
}

/// For many polynomials at the same nodes, which share FLINT's tree of products.
class Interpolator {
 public:
  Interpolator(const Words& nodes, Word prime)
      : count_(std::ssize(nodes)), tree_(_nmod_poly_tree_alloc(count_)), weights_(nodes.size()) {
    nmod_init(&modulus_, prime);
    _nmod_poly_tree_build(tree_, nodes.data(), count_, modulus_);
    _nmod_poly_interpolation_weights(weights_.data(), tree_, count_, modulus_);
  }
  ~Interpolator() { _nmod_poly_tree_free(tree_, count_); }
  Interpolator(const Interpolator&) = delete;
  Interpolator& operator=(const Interpolator&) = delete;

  /// Writes as many coefficients as there are nodes.
  void operator()(Word* coefficients, const Words& values) const {
    _nmod_poly_interpolate_nmod_vec_fast_precomp(coefficients, values.data(), tree_,
                                                 weights_.data(), count_, modulus_);
  }

 private:
  slong count_;
  Word** tree_;
  Words weights_;
  nmod_t modulus_{};
};

/// The black box along the curve symbol[i] = base[i] + t^strides[i]; a stride of 0 stays put. It is
/// sampled until the quotient of two random combinations of its entries is seen to be rational.
class Curve {
 public:
  Curve(const BlackBox& box, Words strides, Word prime, std::size_t count)
      : box_(box), strides_(std::move(strides)), field_(prime), base_(drawn(strides_.size())) {
    for (; second_.empty(); count += count / 2) {
      sample(enforce(degree_limit, count));
      const Approximants found = approximants(nodes_, {combination(0), combination(1)}, field_);
      if (found.relations.empty()) continue;
      for (std::size_t i = 0; i < found.relations.front().size(); i += 2)
        second_.push_back(found.relations.front()[i]);
    }
  }

  std::size_t degree() const { return second_.size() - 1; }

  /// For each entry a dense table of this size, scaled so that one combination is `second_`.
  Words coefficients(std::size_t size) const {
    const Words xs(nodes_.begin(), nodes_.begin() + std::ssize(second_));
    Words scales = combination(1);
    for (std::size_t t = 0; t < xs.size(); ++t)
      scales[t] = field_.divide(field_.evaluate(second_, xs[t]), scales[t]);
    Words result(values_.front().size() * size);
    const Interpolator interpolate(xs, field_.prime());
    parallel_for(values_.front().size(), [&](std::size_t i) {
      Words ys;
      for (std::size_t t = 0; t < xs.size(); ++t)
        ys.push_back(field_.multiply(values_[t][i], scales[t]));
      if (std::ranges::none_of(ys, std::identity())) return;
      interpolate(&result[i * size], ys);
      unshift({&result[i * size], size});
    });
    return result;
  }

 private:
  Words drawn(std::size_t count) const {
    Words result(count);
    for (Word& value : result) value = random_source()() % field_.prime();
    return result;
  }

  /// Unlucky points are left out. If all new ones are, so is the prime.
  void sample(std::size_t count) {
    const Words nodes = drawn(count - nodes_.size());
    std::vector<Words> values(nodes.size());
    parallel_for(nodes.size(), [&](std::size_t t) {
      Words point = base_;
      for (std::size_t i = 0; i < point.size(); ++i) {
        if (strides_[i] > 0)
          point[i] = field_.add(point[i], field_.power(nodes[t], static_cast<long>(strides_[i])));
      }
      values[t] = unless_unlucky([&] { return reduced_values(box_, field_.prime(), point); });
    });
    if (std::ranges::all_of(values, &Words::empty)) throw Unlucky{};
    for (std::size_t t = 0; t < nodes.size(); ++t) {
      if (values[t].empty()) continue;
      nodes_.push_back(nodes[t]);
      values_.push_back(std::move(values[t]));
      if (values_.back().size() != values_.front().size()) throw Unlucky{};
    }
  }

  /// The entries are taken as coefficients, and evaluated at one of two random places.
  Words combination(std::size_t which) const {
    Words result;
    for (const Words& v : values_) result.push_back(field_.evaluate(v, places_[which]));
    return result;
  }

  /// Replaces each variable y of a table with y − base.
  void unshift(std::span<Word> table) const {
    for (std::size_t axis = 0; axis < strides_.size(); ++axis) {
      const Word stride = strides_[axis];
      const Word length = (axis + 1 < strides_.size() ? strides_[axis + 1] : table.size()) / stride;
      for (std::size_t first = 0; first < table.size(); ++first) {
        if (first / stride % length != 0) continue;
        Words line;
        for (std::size_t e = 0; e < length; ++e) line.push_back(table[first + e * stride]);
        line = field_.translate(line, field_.negate(base_[axis]));
        for (std::size_t e = 0; e < line.size(); ++e) table[first + e * stride] = line[e];
      }
    }
  }

  const BlackBox& box_;
  Words strides_;
  PrimeField field_;
  Words base_;
  Words places_ = drawn(2);
  Words nodes_;
  std::vector<Words> values_;
  Words second_;
};

}  // namespace

Words kronecker_strides(const BlackBox& box, std::size_t symbol_count) {
  Words strides{1};
  for (std::size_t failures = 0; strides.size() <= symbol_count;) {
    Words only(symbol_count);
    only[strides.size() - 1] = 1;
    const std::size_t length =
        unless_unlucky([&] { return Curve(box, only, PrimeSupply().next(1)[0], 16).degree() + 1; });
    failures = length == 0 ? failures + 1 : 0;
    if (failures >= most_failures) throw Unlucky{};
    if (length > 0) strides.push_back(enforce(degree_limit, strides.back() * length));
  }
  return strides;
}

Words box_image(const BlackBox& box, const Words& strides, Word prime) {
  if (strides.size() == 1) return reduced_values(box, prime, {});
  const Curve curve(box, {strides.begin(), strides.end() - 1}, prime, 2 * strides.back() + 10);
  if (curve.degree() >= strides.back()) throw Unlucky{};
  return curve.coefficients(strides.back());
}

std::vector<Polynomial> reconstruct(const std::vector<Symbol>& parameters,
                                    const std::function<Words(RandomPoint&)>& box) {
  return oremod::reconstruct(parameters, [&](Word prime, const Words& values) {
    RandomPoint point{PrimeField(prime)};
    for (std::size_t i = 0; i < values.size(); ++i) point.set(parameters[i], values[i]);
    return box(point);
  });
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

std::vector<RationalFunction> interleaved_polynomials(std::span<const Polynomial> entries,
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
