#include <oremod/sequences/detail/realization.hpp>

#include <algorithm>
#include <cmath>

#include <oremod/ore/arith/constant.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/detail/relation.hpp>
#include <oremod/ore/modular/detail/krylov.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod::detail {

Vector Realization::data() const {
  return joined(joined(joined(connection()), element.coordinates()), state);
}

RationalFunction Realization::value(const Vector& coordinates) const {
  Vector terms;
  for (std::size_t i = 0; i < dimension(); ++i) {
    if (!coordinates[i].is_zero() && !state[i].is_zero())
      terms.push_back(shift().at(coordinates[i], from) * state[i]);
  }
  return settled(add_all(std::move(terms)));
}

void Realization::advance_to(long index) {
  for (enforce(summand_limit, index); from < index; ++from) {
    checkpoint();
    Vector next;
    for (const Vector& column : connection().columns()) next.push_back(value(column));
    state = std::move(next);
  }
}

std::vector<Words> Realization::states(std::size_t count, RandomPoint& point) const {
  const PrimeField& field = point.field();
  std::vector<Words> rows(count, Words(dimension()));
  rows[0] = values_at(state, point);
  const std::vector<EntryValues> entries = shifted_entries(connection(), shift(), count, point);
  for (std::size_t t = 0; t + 1 < count; ++t) {
    for (const auto& [i, j, at] : entries)
      rows[t + 1][j] = field.add(rows[t + 1][j], field.multiply(at[t], rows[t][i]));
  }
  return rows;
}

// The predicted size counts a cube of monomials, of which a simplex occurs.
bool has_large_annihilator(const ModuleElement& element, double bytes) {
  const OreModule& module = element.module();
  if (module.dimension() <= 1) return false;
  const Shift& sigma = *module.ring().shift();
  const std::size_t symbols =
      parameters_of(joined(joined(module.connection()), element.coordinates()), sigma).size() + 1;
  return cyclic_size(sigma, module.connection(), element.coordinates()) >
         bytes * std::tgamma(symbols + 1);
}

Realization direct_sum(Realization a, Realization b, long sign) {
  a.advance_to(b.from);
  b.advance_to(a.from);
  return {oremod::direct_sum({a.element, RationalFunction(sign) * b.element}), a.from,
          joined(std::move(a.state), b.state)};
}

Realization tensor_product(Realization a, Realization b) {
  a.advance_to(b.from);
  b.advance_to(a.from);
  Vector state;
  for (const RationalFunction& x : a.state) {
    for (const RationalFunction& y : b.state) state.push_back(settled(x * y));
  }
  return {oremod::tensor_product(a.element, b.element), a.from, std::move(state)};
}

}  // namespace oremod::detail
