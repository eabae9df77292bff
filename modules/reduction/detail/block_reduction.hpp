#pragma once

#include <memory>

#include <oremod/modules/reduction/certificate.hpp>
#include <oremod/ore/arith/detail/factorer.hpp>
#include <oremod/ore/arith/matrix.hpp>

namespace oremod::detail {

using SparseVector = std::map<long, RationalFunction>;

/// Normal forms modulo Δ(g) = A·σ(g) − g, for vectors of rational functions and an invertible A.
class BlockReduction {
 public:
  /// f = Σ coordinates[i]·basis()[i] + Δ(certificate).
  struct Result {
    SparseVector coordinates;
    std::vector<Certificate> certificate;
  };

  BlockReduction() = default;
  BlockReduction(const BlockReduction&) = delete;
  BlockReduction& operator=(const BlockReduction&) = delete;
  virtual ~BlockReduction() = default;

  virtual Result reduce(const Vector& f) = 0;

  /// A basis of the g with Δ(g) = 0, if the reduction is complete.
  virtual std::vector<Vector> constants() = 0;

  /// It grows as poles turn up. Its elements are powers of the variable, some over a pole.
  const std::vector<Vector>& basis() const { return basis_; }

 protected:
  std::vector<Vector> basis_;
};

/// For rank one. It is complete: a difference has the coordinates 0.
std::unique_ptr<BlockReduction> term_reduction(const RationalFunction& quotient, const Shift& sigma,
                                               Factorer& factorer);

/// For any rank. Unless it is complete, it may miss a difference of a polynomial of high degree,
/// which makes its basis longer but no identity wrong.
std::unique_ptr<BlockReduction> matrix_reduction(const Matrix& connection, const Matrix& inverse,
                                                 const Shift& sigma, Factorer& factorer,
                                                 bool is_complete);

}  // namespace oremod::detail
