#pragma once

// Regions of the lattice in which some linear forms keep their signs.

#include <limits>

#include <oremod/telescoping/sums/detail/summation.hpp>

namespace oremod::detail {

/// The points at which all the forms are positive.
using Region = std::vector<Form>;

inline constexpr long for_ever = std::numeric_limits<long>::max();

/// No point of the region has a greater n; −1 if it has none with n ≥ 0, or `for_ever`. It is
/// found by Fourier and Motzkin's elimination, so it may be too high but never too low.
long last_index(const Region& region);

/// The last n at which a test may hold in the region, where it depends on the signs of `forms`.
long last_index_where(const Region& region, const std::vector<Form>& forms,
                      const std::function<bool(const Signs&)>& test);

Region region_of(const std::vector<Range>& ranges);

/// The status of a summand, with its denominators, as a function of the signs of some forms.
class Pattern {
 public:
  explicit Pattern(const Summation& summation);

  const std::vector<Form>& forms() const { return forms_; }
  Status status(const Signs& positive) const;

 private:
  const Summation& summation_;
  std::vector<Form> poles_;
  std::vector<Form> forms_;
};

/// Gives a nested sum tight integer-linear bounds without changing its value at any n. Throws
/// Unsupported if its support does not allow that.
void straighten_ranges(Summation& summation);

/// The last n at which an upper bound may lie two or more below its lower bound.
long last_reversal(const std::vector<Range>& ranges);

}  // namespace oremod::detail
