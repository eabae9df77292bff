#pragma once

#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/modular/detail/lane_field.hpp>

namespace oremod::detail {

/// Vectors v₀, …, vᵣ of which the first r are independent, with denominators cleared. Cramer's
/// rule gives their relation with polynomial coefficients, which Evaluator computes at points.
struct System {
  /// The shift's variable comes first; the others are parameters.
  std::vector<Symbol> symbols;
  /// The place of q in `symbols`, for a q-shift.
  std::optional<std::size_t> q;
  std::size_t dimension = 0;
  /// The first r vectors have nonzero leading minors on these r rows.
  std::vector<std::size_t> pivots;
  /// The first vectors. Each later one is the connection times a step of the one before.
  std::vector<ClearedVector> given;
  /// By rows; empty if all vectors are given.
  ClearedVector connection;
  /// A known common factor of Cramer's coefficients, which Evaluator divides out.
  Factored::Factors extraneous;

  /// A step of the system is this power of the shift.
  std::size_t stride = 1;
  /// Whether the coefficients of the last given vector and its steps are left out, but for the
  /// last.
  bool skips_steps = false;

  std::size_t order() const { return pivots.size(); }
  /// How many coefficients are computed.
  std::size_t width() const { return skips_steps ? given.size() : order() + 1; }
  /// How many steps the last vector is from the last given one.
  std::size_t reach() const { return order() + 1 - given.size(); }
  /// Of the shift's variable under one step, from the values of all symbols.
  Step step(const LaneField& field, const LaneVector& point) const;
};

/// Points that follow one another under a System's step.
struct Run {
  /// The value of each symbol at the first point.
  LaneVector start;
  std::size_t length;
};

/// The polynomials of a System, laid out for evaluation. It does not depend on the primes.
class Evaluator {
 public:
  /// A candidate has r+1 coefficients. With one, nothing is solved: the
  /// only coefficient computed is 0 just where the candidate is a relation.
  explicit Evaluator(const System& system, const std::vector<Polynomial>& candidate = {});

  /// The values along the runs of the relation's coefficients. Where the field has c copies of
  /// each prime, coefficient j is in copy j mod c of vector j/c, and the work is a c-th.
  std::vector<LaneVector> operator()(const LaneField& field, const std::vector<Run>& runs) const;

 private:
  class Pass;

  /// The terms that share a polynomial and a power of the shift's variable.
  struct Slice {
    std::size_t first_term;
    std::size_t term_count;
  };

  /// Neighbouring entries in a row of the connection. All but a row's first band are negated.
  struct Band {
    std::size_t first_polynomial;
    std::size_t column;
    std::size_t length;
  };

  /// For each coefficient its values, with every lane on its own.
  std::vector<LaneVector> by_lanes(const LaneField& field, const std::vector<Run>& runs) const;
  void append(const Polynomial& p);
  void append_row(const Polynomial* entries);

  const System& system_;
  bool has_candidate_;
  /// Polynomial i has the slices from first_slice_[i] to first_slice_[i+1].
  std::vector<std::size_t> first_slice_{0};
  std::vector<Slice> slices_;
  Digits coefficients_;
  /// For each term, its index in `monomials_`.
  std::vector<std::size_t> term_monomials_;
  /// Each monomial in the parameters, as an earlier monomial times a symbol. The first is 1.
  std::vector<std::pair<std::size_t, std::size_t>> monomials_{{0, 0}};
  std::map<std::vector<long>, std::size_t> monomial_index_;
  /// Whether each row of the connection is one whole band.
  bool is_dense_;
  /// For each row of the connection, bands that hold all its entries other than 0.
  std::vector<std::vector<Band>> bands_;
};

}  // namespace oremod::detail
