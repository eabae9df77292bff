#pragma once

#include <oremod/modules/summands/detail/product.hpp>
#include <oremod/modules/summands/detail/values.hpp>
#include <oremod/telescoping/sums/detail/model.hpp>
#include <oremod/telescoping/sums/sum.hpp>

namespace oremod::detail {

/// An expression in some indices that has been read: its pieces, and its values.
class SumState {
 public:
  SumState(const Expression& expression, std::vector<Symbol> indices,
           const std::optional<Symbol>& q, const Names& names);

  static SumState& of(const Sum& sum) { return *sum.state_; }
  static Sum wrap(std::shared_ptr<SumState> state);

  const std::vector<Symbol>& indices() const { return indices_; }
  const Shift& shift() const { return n_; }
  const Pieces& pieces() const { return pieces_; }
  Sweeper& sweeper() { return sweeper_; }

  /// By adding up the summands. Throws Undefined or InfiniteSupport.
  RationalFunction value(const Point& indices);

  /// With one index. These throw what read_sum() and sequence_of() throw.
  long start();
  long defined_from();
  const Model& model();

 private:
  /// The last index at which a piece has a point, or for_ever.
  long last_index(const Piece& piece);
  [[noreturn]] void reject_hole(const Piece& hole);

  std::vector<Symbol> indices_;
  Shift n_;
  Pieces pieces_;
  /// The live pieces whose cells may be infinite at some index.
  std::vector<Piece> unbounded_;
  bool has_infinite_range_;
  Values values_;
  std::map<Point, RationalFunction> known_;
  Sweeper sweeper_;
  std::optional<long> defined_from_;
  std::optional<long> start_;
  std::optional<Model> model_;
};

/// Throws Unsupported unless it is known how the constants in some values are related: they share
/// one constant factor, or hold only gamma(1/2), which is transcendental.
void require_known_constants(const Vector& values);

/// The indices and the summation variables, which tell whether an expression is a q-expression.
std::vector<Symbol> all_variables(const Expression& expression, std::vector<Symbol> indices);

/// read(q), with the base that an expression in some indices calls for.
template <class Read>
auto with_base_of_sum(const Expression& expression, const std::vector<Symbol>& indices,
                      const Names& names, Read read) {
  if (const std::optional<Symbol> q = names.base_in(expression)) return read(q);
  return with_base(expression, all_variables(expression, indices), read);
}

}  // namespace oremod::detail
