#pragma once

#include <string>
#include <vector>

#include <oremod/ore/ore_operator.hpp>

namespace oremod {

/// An operator as a tree of products and LCLMs. It is expanded only on request.
class FactoredOperator {
 public:
  enum class Kind { leaf, product, lclm };

  /// `origin` says, for people, where the factor came from.
  FactoredOperator(Operator leaf, std::string origin = "");

  Kind kind() const { return kind_; }
  /// Of a leaf.
  const Operator& leaf() const { return *leaf_; }
  const std::string& origin() const { return origin_; }
  /// Two or more. A product's run from left to right; an LCLM stands for the monic one.
  const std::vector<FactoredOperator>& children() const { return children_; }
  const Ring& ring() const { return leaf_ ? leaf_->ring() : children_.front().ring(); }
  /// The true order, which for an LCLM may be less than the sum of its children's.
  long order() const { return order_; }

  RationalFunction leading_coefficient() const;
  /// Exactly the operator that the tree stands for.
  Operator value() const;
  /// The primitive part of value().
  Operator expand() const;

  template <class Element>
  Element operator()(const Element& x) const {
    if (kind_ != Kind::product) return value()(x);
    Element result = x;
    for (auto factor = children_.rbegin(); factor != children_.rend(); ++factor)
      result = (*factor)(result);
    return result;
  }

 private:
  friend FactoredOperator operator*(const FactoredOperator& left, const FactoredOperator& right);
  friend FactoredOperator lclm(std::vector<FactoredOperator> operators);
  FactoredOperator(Kind kind, std::vector<FactoredOperator> children, long order)
      : kind_(kind), children_(std::move(children)), order_(order) {}

  Kind kind_ = Kind::leaf;
  /// Shared, since leaves can be large.
  std::shared_ptr<const Operator> leaf_;
  std::string origin_;
  std::vector<FactoredOperator> children_;
  long order_;
};

/// Factors equal to 1 are left out.
FactoredOperator operator*(const FactoredOperator& left, const FactoredOperator& right);

/// Of one or more operators. Units and repeats are left out, and if one operator is left it is
/// returned as it is. The order is a rank at a random point modulo a prime.
FactoredOperator lclm(std::vector<FactoredOperator> operators);

}  // namespace oremod
