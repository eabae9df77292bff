#pragma once

#include <oremod/telescoping/sums/detail/single_sum.hpp>

namespace oremod::detail {

/// An operator that kills a sequence from an index on.
struct Annihilated {
  Operator op;
  long from;
};

/// The same as an element of a module, from past the operator's singular indices.
Model model_of(const Annihilated& annihilated);

/// As require_defined(), for a nested sum with straightened ranges.
long require_nested_defined(SummandValues& values);

/// Of a nested sum with straightened ranges. Throws Unsupported if its boundary terms cannot be
/// accounted for.
Annihilated annihilate_nested(const Summation& summation);

}  // namespace oremod::detail
