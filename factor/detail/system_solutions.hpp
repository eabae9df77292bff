#pragma once

#include <map>
#include <memory>

#include <oremod/factor/detail/formal_solutions.hpp>
#include <oremod/modules/ore_module.hpp>

namespace oremod::detail {

class Splitting;

/// The solutions at infinity of an element's annihilator, from the connection alone. It takes an
/// ordinary shift and no parameters. Those that grow like a lower power of n! are left out.
class SystemSolutions {
 public:
  explicit SystemSolutions(ModuleElement element);
  SystemSolutions(const SystemSolutions&) = delete;
  SystemSolutions& operator=(const SystemSolutions&) = delete;
  ~SystemSolutions();

  /// The multiplicities are the module's, so a growth may have fewer solutions.
  const std::vector<Growth>& growths() const { return growths_; }
  /// Throws Unsupported if the limit of the connection is not semisimple at that growth.
  std::vector<FormalSolution> operator()(const Growth& growth, long depth);

 private:
  void expand_to(std::size_t length);

  ModuleElement element_;
  long power_ = 0;
  std::vector<long> weights_;
  std::vector<Growth> growths_;
  /// The series of the matrix of the system, and of its output.
  std::vector<Matrix> steps_;
  std::vector<Matrix> outputs_;
  std::map<Polynomial, std::unique_ptr<Splitting>> splittings_;
};

}  // namespace oremod::detail
