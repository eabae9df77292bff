#pragma once

#include <oremod/telescoping/detail/closure.hpp>
#include <oremod/telescoping/multisum.hpp>
#include <oremod/telescoping/telescope.hpp>

namespace oremod::detail {

/// A telescoper in two or more summation variables, which it takes in a good order.
Telescoper multi_telescope(const Term& term, bool certificate);

/// The shifts that are left when a summand has been summed over k, with their closure.
std::pair<std::vector<Shift>, Closure<Vector>> close_summand(const Summand& summand, Symbol k);

/// The same for a term, by the reduction that single sums use.
std::pair<std::vector<Shift>, Closure<Certificate>> close_term(const Term& term);

/// term(variables + exponents)/term.
Factored shifted_term(const Term& term, const std::vector<Shift>& shifts,
                      const std::vector<long>& exponents);

}  // namespace oremod::detail
