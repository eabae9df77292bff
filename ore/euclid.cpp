#include <oremod/ore/euclid.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/detail/relation.hpp>

namespace oremod {

// The remainders of 1, ∂, ∂², … by all the operators at once are dependent first at the LCLM.
Operator primitive_lclm(const std::vector<Operator>& operators) {
  if (operators.empty()) throw InputError("an LCLM needs at least one operator");
  const Ring& ring = operators.front().ring();
  std::size_t size = 0;
  for (const Operator& each : operators) {
    if (each.ring() != ring) throw InputError("the operands belong to different Ore rings");
    if (each.is_zero()) return each;
    size += each.order();
  }
  if (operators.size() == 1) return primitive_part(operators.front());
  detail::enforce(detail::dimension_limit, size);
  std::vector<Matrix> blocks;
  Vector ones;
  for (const Operator& each : operators) {
    blocks.push_back(detail::companion_matrix(each));
    for (long i = 0; i < each.order(); ++i) ones.emplace_back(i == 0 ? 1 : 0);
  }
  return detail::cyclic_relation(ring, detail::block_diagonal(blocks), ones);
}

Operator lclm(const Operator& a, const Operator& b) {
  return primitive_lclm({a, b}).monic();
}

}  // namespace oremod
