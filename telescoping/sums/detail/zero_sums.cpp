#include <oremod/telescoping/sums/detail/zero_sums.hpp>
namespace oremod::detail {
EchelonBasis find_zero_sums(Atoms&, AtomSpan&, bool) {
  return {};
}
}  // namespace oremod::detail
