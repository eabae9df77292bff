#pragma once

#include <string_view>

#include <oremod/ore/arith/number.hpp>

namespace oremod::detail {

/// docs/command.md lists these for users.
struct Limit {
  std::string_view what;
  long most;
};

inline constexpr Limit input_limit{"the size of the input in bytes", 4'000'000};
inline constexpr Limit exponent_limit{"an exponent", 1'000};
inline constexpr Limit degree_limit{"the degree of a polynomial", 100'000};
inline constexpr Limit expansion_limit{"the predicted size of an expansion in bytes", 50'000'000};
inline constexpr Limit slope_limit{"a slope", 200};
inline constexpr Limit distance_limit{"the distance between two shifts of a factor", 500};
inline constexpr Limit polynomial_part_limit{"the dimension of N", 64};
inline constexpr Limit dimension_limit{"the dimension of the module", 400};
inline constexpr Limit answer_limit{"the predicted size of the answer in megabytes", 4'000};
inline constexpr Limit index_limit{"the last index at which values must be computed", 2'000};
inline constexpr Limit summand_limit{"the number of terms to add", 100'000};
inline constexpr Limit candidate_limit{
    "the number of steps in the search for hypergeometric solutions", 500'000};
inline constexpr Limit rank_limit{"the rank of a partial sum", 30};
inline constexpr Limit exterior_limit{"the dimension of an exterior power", 252};
inline constexpr Limit interlaced_limit{"the dimension of a sum's module over all residue classes",
                                        2'000};
inline constexpr Limit piece_limit{"the number of regions that a sum splits into", 5'000};
inline constexpr Limit period_limit{"the period of a sum", 360};
inline constexpr Limit value_limit{"the number of terms in one value of a sum", 20'000'000};
inline constexpr Limit depth_limit{"the depth of nested sums", 6};
inline constexpr Limit argument_limit{"the argument of a factorial in a value", 20'000};
inline constexpr Limit search_limit{"the size of a recurrence that is searched for factors", 8'000};
inline constexpr Limit curvature_limit{"the prime of a p-curvature", 10'000};
inline constexpr Limit field_limit{"the degree of a number field", 48};
inline constexpr Limit digit_limit{"the number of digits", 100'000};
inline constexpr Limit precision_limit{"the working precision in bits", 2'000'000};
inline constexpr Limit magnitude_limit{"the exponent of a number's magnitude", 4'000'000};
inline constexpr Limit symbol_limit{"the number of symbols", 32};

bool within(const Limit& limit, const Integer& value);

/// Returns `value`, or throws LimitExceeded if its magnitude is past the limit.
long enforce(const Limit& limit, const Integer& value);

}  // namespace oremod::detail
