#pragma once

#include <oremod/factor/detail/formal_solutions.hpp>
#include <oremod/ore/arith/detail/ball.hpp>
#include <oremod/sequences/asymptotics.hpp>

namespace oremod::detail {

/// A formal solution at one root of its field, in numbers of high precision.
class GrowthTerm {
 public:
  static constexpr long bits = 1'536;

  GrowthTerm(FormalSolution formal, Ball root);

  /// The roots of a polynomial in field_generator().
  static std::vector<Ball> roots_of(const Polynomial& field);
  /// The sign of a − b for real parts, where a gap below the working precision counts as none.
  static int compare(const Ball& a, const Ball& b);

  const Ball& base() const { return base_; }
  const Ball& exponent() const { return exponent_; }
  Ball operator()(long n) const;

  /// By κ, |ρ| and the stretch alone, so 0 if they differ by a power of n.
  int compare_scale(const GrowthTerm& other) const;
  /// By the power of n and of its logarithm too.
  int compare_size(const GrowthTerm& other) const;

  /// With its series down to n^(−depth).
  AsymptoticTerm written(const std::string& constant, const std::string& n,
                         const Ball& depth) const;

 private:
  Ball at_root(const RationalFunction& f) const;
  std::string exact_text(const RationalFunction& f) const;

  FormalSolution formal_;
  Ball root_;
  Ball base_;
  Ball exponent_;
  std::vector<Ball> stretch_;
  std::vector<std::vector<Ball>> series_;
};

}  // namespace oremod::detail
