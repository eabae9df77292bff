#pragma once

#include <oremod/ore/modular/detail/survey.hpp>

namespace oremod::detail {

/// The monomials that a Shape allows, and as many points, on which Newton's method works one
/// variable at a time. Both come in rows: one monomial in the parameters, or one Run.
class Grid {
 public:
  Grid(const System& system, const Shape& shape);

  std::size_t size() const { return size_; }
  std::size_t row_count() const { return rows_.size(); }

  /// The relation's coefficients modulo each prime: for each monomial, those of v₀, …, vᵣ.
  std::vector<Words> images(const Evaluator& evaluator, const LaneField& field) const;
  /// The polynomials from such a list of coefficients.
  std::vector<Polynomial> polynomials(std::vector<Integer> coefficients) const;

 private:
  struct Row {
    /// Of every symbol; that of the shift's variable is 0.
    std::vector<long> exponents;
    std::size_t offset;
    std::size_t length;
  };

  /// With q as the only parameter all rows have one length, and q runs through Cosets.
  bool is_rectangle() const { return system_.q && system_.symbols.size() == 2; }
  void add_rows(const Shape& shape, std::vector<long>& exponents, std::size_t symbol);
  void interpolate(std::vector<LaneVector>& values, const LaneField& field,
                   const std::vector<Run>& runs) const;

  const System& system_;
  std::vector<long> degrees_;
  std::vector<Row> rows_;
  std::size_t size_ = 0;
  /// For each parameter, the chains of rows in which only its exponent varies.
  std::vector<std::vector<std::vector<std::size_t>>> chains_;
};

}  // namespace oremod::detail
