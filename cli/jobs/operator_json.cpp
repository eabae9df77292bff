#include <oremod/cli/jobs/operator_json.hpp>

#include <nlohmann/json.hpp>

#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/matrix.hpp>

namespace oremod::cli {
namespace {

constexpr std::size_t readable_bytes = 2'000;

constexpr std::size_t deferred_bytes = 2'000'000;

std::size_t text_size(const Operator& leaf) {
  std::size_t bytes = 0;
  for (const RationalFunction& c : leaf.coefficients()) {
    for (const Polynomial* p : {&c.numerator(), &c.denominator()})
      bytes += p->term_count() * (p->height() / 4 + 4);
  }
  return bytes;
}

/// Marks the irreducibility of each leaf, in the order that Factorization lists them.
void mark_leaves(Json& node, std::vector<bool>::const_iterator& next) {
  for (const char* key : {"product", "lclm"}) {
    if (!node.contains(key)) continue;
    for (Json& child : node[key]) mark_leaves(child, next);
    return;
  }
  const bool irreducible = *next++;
  if (node["order"] != 0)
    node["irreducible"] = irreducible || node["order"] == 1 ? "proved" : "unknown";
}

}  // namespace

Json to_json(const Operator& leaf, bool abridge) {
  const Vector& coefficients = leaf.coefficients();
  const std::optional<Shift>& sigma = leaf.ring().shift();
  long degree = 0;
  for (const RationalFunction& c : coefficients)
    degree =
        std::max(degree, c.numerator().degree(sigma ? sigma->variable() : *leaf.ring().variable()));
  const std::size_t bytes = text_size(leaf);
  Json node{{"order", leaf.order()}, {"degree", degree}};
  if (sigma && sigma->q()) node["q"] = sigma->q()->name();
  if (abridge && bytes > readable_bytes) {
    node["omitted_bytes"] = bytes;
    return node;
  }
  std::vector<std::string> texts(coefficients.size());
  const auto write = [&](std::size_t i) { texts[i] = detail::readable(coefficients[i]); };
  if (bytes > readable_bytes) {
    detail::parallel_for(texts.size(), write);
  } else {
    for (std::size_t i = 0; i < texts.size(); ++i) write(i);
  }
  if (texts.empty()) texts.emplace_back("0");
  Json& list = node["coefficients"] = Json::array();
  for (std::string& text : texts) list.push_back(std::move(text));
  return node;
}

Json to_json(const FactoredOperator& tree, bool abridge, std::vector<FactoredOperator>* deferred) {
  if (tree.kind() == FactoredOperator::Kind::leaf) {
    const bool defers = deferred != nullptr && text_size(tree.leaf()) > deferred_bytes;
    Json node = to_json(tree.leaf(), abridge || defers);
    if (defers) {
      node.erase("omitted_bytes");
      node["coefficients"] = Json::binary({}, deferred->size());
      deferred->push_back(tree);
    }
    if (!tree.origin().empty()) node["origin"] = tree.origin();
    return node;
  }
  Json node{{"order", tree.order()}};
  if (tree.ring().kind() == RingKind::q_shift) node["q"] = tree.ring().shift()->q()->name();
  Json& children = node[tree.kind() == FactoredOperator::Kind::lclm ? "lclm" : "product"];
  for (const FactoredOperator& child : tree.children())
    children.push_back(to_json(child, abridge, deferred));
  return node;
}

Json to_json(const Factorization& factors, bool abridge) {
  Json tree = to_json(factors.tree, abridge);
  auto next = factors.irreducible.begin();
  mark_leaves(tree, next);
  return tree;
}

}  // namespace oremod::cli
