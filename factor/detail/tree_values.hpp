#pragma once

#include <oremod/factor/factored_operator.hpp>
#include <oremod/modules/ore_module.hpp>
#include <oremod/ore/modular/detail/modular.hpp>

namespace oremod::detail {

/// In a shift ring: the coefficients of the tree's operator at a point and the next count − 1
/// shifts of it.
std::vector<Words> tree_values(const FactoredOperator& tree, RandomPoint& point, std::size_t count);

/// The same for the monic LCLM of several trees.
std::vector<Words> lclm_values(const std::vector<FactoredOperator>& trees, RandomPoint& point,
                               std::size_t count);

/// Whether they differ only by a left factor, at a fresh prime and point.
bool are_proportional(const FactoredOperator& a, const FactoredOperator& b);

/// Throws CheckFailed unless the tree kills the element at a fresh prime and point, and no
/// operator of lower order does.
void check_annihilator(const FactoredOperator& tree, const ModuleElement& element);

}  // namespace oremod::detail
