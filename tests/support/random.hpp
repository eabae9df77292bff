#pragma once

#include <random>
#include <string>
#include <vector>

#include <oremod/ore/ore_operator.hpp>

namespace oremod::testing {

/// Seeded inputs for property tests.
class Random {
 public:
  explicit Random(long seed) : engine_(seed) {}

  long between(long low, long high) {
    return low + static_cast<long>(engine_() % (high - low + 1));
  }
  bool one_in(long count) { return between(1, count) == 1; }
  std::string pick(const std::vector<std::string>& choices) {
    return choices[between(0, std::ssize(choices) - 1)];
  }

  /// Of degree two at most in x, and never 0.
  RationalFunction function(Symbol x);
  Operator op(const Ring& ring, Symbol x, long order);

  /// Γ factors, powers, parameters, and denominators of every kind.
  std::string term();
  std::string q_term();
  std::string sum();
  std::string q_sum();
  std::string double_sum();
  /// With named sequences and piecewise functions.
  std::string finite_rank_sum();

 private:
  /// In brackets, with slopes up to `most`, and a nonzero one in the last variable.
  std::string linear(const std::vector<std::string>& variables, long most);
  std::string gamma_factor(const std::vector<std::string>& variables);
  std::string bounds();

  std::mt19937_64 engine_;
};

/// The seeds of a property test: `usual` of them, or the range FIRST-LAST in OREMOD_SEEDS.
std::vector<long> seeds(long usual);

}  // namespace oremod::testing
