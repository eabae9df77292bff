#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/ore/syntax/expression.hpp>

#include <algorithm>
#include <set>

namespace oremod {
namespace {

void collect(const Expression& node, std::set<std::string>& names) {
  if (node.kind == Expression::Kind::symbol && node.text != "infinity") names.insert(node.text);
  if (detail::binds(node)) {
    std::set<std::string> inner;
    collect(node.operands[0], inner);
    inner.erase(node.operands[1].text);
    names.merge(inner);
  }
  for (std::size_t i = detail::binds(node) ? 2 : 0; i < node.operands.size(); ++i)
    collect(node.operands[i], names);
}

}  // namespace

std::vector<Symbol> Expression::free_symbols() const {
  std::set<std::string> names;
  collect(*this, names);
  std::vector<Symbol> result(names.begin(), names.end());
  std::ranges::sort(result);
  return result;
}

bool Expression::contains(Symbol symbol) const {
  return detail::find_node(*this, [&](const Expression& node) {
           return node.is_symbol(symbol.name());
         }) != nullptr;
}

}  // namespace oremod
