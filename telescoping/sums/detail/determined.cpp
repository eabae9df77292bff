#include <oremod/telescoping/sums/detail/determined.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>

namespace oremod::detail {

long first_valid_index(const Annihilated& recurrence, const Values& values, long start) {
  long index = std::max(start, recurrence.from);
  while (index > start && apply_at(recurrence.op, values, index - 1).is_zero()) --index;
  return index;
}

std::vector<long> undetermined_indices(const Operator& op, long start, long valid_from) {
  std::vector<long> indices;
  for (long n = start; n < valid_from + op.order(); ++n) indices.push_back(n);
  for (const Integer& root :
       integer_roots(op.leading_coefficient().numerator(), op.ring().shift().value())) {
    if (root >= valid_from) indices.push_back(enforce(index_limit, root) + op.order());
  }
  return indices;
}

}  // namespace oremod::detail
