#include <oremod/factor/factored_operator.hpp>

#include <algorithm>

#include <oremod/factor/detail/tree_values.hpp>
#include <oremod/ore/euclid.hpp>

namespace oremod {
namespace {

bool is_one(const FactoredOperator& a) {
  return a.order() == 0 && a.leading_coefficient().is_one();
}

void require_same_ring(const FactoredOperator& a, const FactoredOperator& b) {
  if (a.ring() != b.ring()) throw InputError("the operands belong to different Ore rings");
}

}  // namespace

FactoredOperator::FactoredOperator(Operator leaf, std::string origin)
    : leaf_(std::make_shared<const Operator>(std::move(leaf))),
      origin_(std::move(origin)),
      order_(leaf_->order()) {
  if (leaf_->is_zero()) throw InputError("the zero operator cannot be a factor");
}

RationalFunction FactoredOperator::leading_coefficient() const {
  if (kind_ == Kind::leaf) return leaf_->leading_coefficient();
  RationalFunction result = 1;
  if (kind_ == Kind::lclm) return result;
  long steps = 0;
  for (const FactoredOperator& factor : children_) {
    result *= ring().sigma(factor.leading_coefficient(), steps);
    steps += factor.order();
  }
  return result;
}

Operator FactoredOperator::value() const {
  if (kind_ == Kind::leaf) return *leaf_;
  if (kind_ == Kind::lclm) return expand().monic();
  Operator result = Operator::one(ring());
  for (const FactoredOperator& factor : children_) result = result * factor.value();
  return result;
}

Operator FactoredOperator::expand() const {
  if (kind_ == Kind::leaf) return primitive_part(*leaf_);
  if (kind_ == Kind::lclm) {
    std::vector<Operator> parts;
    for (const FactoredOperator& child : children_) parts.push_back(child.expand());
    return primitive_lclm(parts);
  }
  Operator result = children_.front().expand();
  for (std::size_t i = 1; i < children_.size(); ++i) result = result * children_[i].value();
  return primitive_part(result);
}

FactoredOperator operator*(const FactoredOperator& left, const FactoredOperator& right) {
  require_same_ring(left, right);
  if (is_one(right)) return left;
  if (is_one(left)) return right;
  std::vector<FactoredOperator> factors;
  for (const FactoredOperator* side : {&left, &right}) {
    if (side->kind() == FactoredOperator::Kind::product) {
      factors.insert(factors.end(), side->children().begin(), side->children().end());
    } else {
      factors.push_back(*side);
    }
  }
  return {FactoredOperator::Kind::product, std::move(factors), left.order() + right.order()};
}

FactoredOperator lclm(std::vector<FactoredOperator> operators) {
  using Kind = FactoredOperator::Kind;
  if (operators.empty()) throw InputError("an LCLM needs at least one operator");
  std::vector<FactoredOperator> kept;
  for (const FactoredOperator& each : operators) {
    require_same_ring(each, operators.front());
    const auto repeats = [&](const FactoredOperator& other) {
      return each.kind() == Kind::leaf && other.kind() == Kind::leaf && each.leaf() == other.leaf();
    };
    if (each.order() > 0 && std::ranges::none_of(kept, repeats)) kept.push_back(each);
  }
  if (kept.empty()) return Operator::one(operators.front().ring());
  if (kept.size() == 1) return kept.front();
  const long order = detail::with_retries([&] {
    if (!kept.front().ring().shift()) {
      std::vector<ModuleElement> solutions;
      for (const FactoredOperator& each : kept) solutions.push_back(generic_solution(each.value()));
      return detail::order_of(direct_sum(solutions));
    }
    detail::RandomPoint point;
    return std::ssize(detail::lclm_values(kept, point, 1).front()) - 1;
  });
  return {Kind::lclm, std::move(kept), order};
}

}  // namespace oremod
