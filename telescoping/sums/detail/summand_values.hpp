#pragma once

#include <deque>
#include <map>

#include <oremod/telescoping/sums/detail/summation.hpp>

namespace oremod::detail {

/// A sum has infinitely many summands that are not 0.
class InfiniteSupport : public Unsupported {
 public:
  using Unsupported::Unsupported;
};

/// The exact values of a Summation, by adding its summands.
class SummandValues {
 public:
  explicit SummandValues(Summation summation);

  const Summation& summation() const { return summation_; }
  /// A constant factor outside ℚ(parameters), such as gamma(1/2), that every value leaves out.
  const RationalFunction& unit() const { return unit_; }

  /// Throws Undefined, naming the point, or InfiniteSupport.
  RationalFunction total(long n);

  /// Calls visit(point) wherever the product is live and in range. Throws as total() does.
  void visit_live(long n, const std::function<void(const Point&)>& visit);
  /// The value without the term's rational part.
  Factored pure_at(const Point& point);
  /// Nothing at a pole.
  std::optional<Factored> rational_at(const Factored& f, const Point& point);
  RationalFunction substituted(RationalFunction f, const Point& point) const;

 private:
  /// The values Γ(base + offset)/Γ(base).
  struct Ladder {
    Gamma base;
    long first = 0;
    std::deque<Factored> values = std::deque<Factored>(1);
    long net_exponent = 0;
  };
  struct Rung {
    std::size_t ladder;
    Form offset;
    long exponent;
  };

  void find_unit();
  const Factored& climb(Ladder& ladder, long offset) const;
  void walk(Point& point, std::size_t index, const std::function<void(const Point&)>& visit);
  std::pair<long, long> limits(Point& point, std::size_t index) const;
  bool is_live(const Point& point) const;

  Summation summation_;
  std::vector<Ladder> ladders_;
  std::vector<Rung> rungs_;
  /// Without what the unit holds.
  std::map<Polynomial, RationalFunction> powers_;
  RationalFunction unit_ = 1;
  std::map<Polynomial, Factored> factorizations_;
  long visited_ = 0;
};

}  // namespace oremod::detail
