#pragma once

// Summation in several variables, one at a time, after Garoufalidis and Sun. This is Quotient, on
// the basis of their paper.

#include <vector>

#include <oremod/modules/functions/term.hpp>
#include <oremod/modules/submodule.hpp>

namespace oremod {

/// A function of several indices that is given by recurrences: a vector in a space of finite
/// dimension on which all their shifts act.
class Summand {
 public:
  /// One connection for each shift. Throws InputError unless the shifts commute.
  Summand(std::vector<Shift> shifts, const std::vector<Matrix>& connections, Vector coordinates);
  /// Of a module on which only shifts act.
  explicit Summand(ModuleElement element);

  const std::vector<Shift>& shifts() const { return shifts_; }
  std::size_t rank() const { return coordinates().size(); }
  const Vector& coordinates() const { return element_.coordinates(); }
  const ModuleElement& element() const { return element_; }
  /// The summand in the module of one index. Its annihilator is the recurrence in that index.
  ModuleElement along(Symbol index) const { return element_.along(index); }

 private:
  ModuleElement element_;
  std::vector<Shift> shifts_;
};

/// The class of a summand f modulo differences in one index k. It has the recurrences of the sum
/// over k wherever the boundary terms vanish.
struct PartialSum {
  /// In the other indices.
  Summand sum;
  /// Basis element i of the sum is the class of f, shifted basis[i][v] times in index v of the sum.
  std::vector<std::vector<long>> basis;
  /// Before the sum, shift v takes basis element i to column i of its connection plus Δₖ of
  /// certificates[v][i], which is a vector in the space of f.
  std::vector<std::vector<Vector>> certificates;
};

/// Throws LimitExceeded if the rank keeps growing, as it does where no telescoper exists.
PartialSum sum_over(const Summand& summand, Symbol k);

/// The term summed over its first summation variable, then over the second too, and so on.
/// Throws Unsupported if a denominator is not integer-linear.
std::vector<Summand> partial_sums(const Term& term);

}  // namespace oremod
