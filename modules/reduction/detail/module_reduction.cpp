#include <oremod/modules/reduction/detail/module_reduction.hpp>

#include <algorithm>

#include <oremod/modules/composition.hpp>
#include <oremod/ore/detail/connection.hpp>

namespace oremod::detail {

Vector expanded(const std::vector<Certificate>& certificate) {
  Vector result;
  std::ranges::transform(certificate, std::back_inserter(result), &Certificate::expand);
  return result;
}

ModuleReduction::ModuleReduction(OreModule module) : module_(std::move(module)) {
  if (!module_.ring().variable()) throw Unsupported("a quotient needs a shift or a derivative");
  for (const std::vector<std::size_t>& members : diagonal_blocks(module_)) {
    const OreModule own = subquotient(module_.zero(), members).module();
    const auto twin = std::ranges::find(blocks_, own.connection(), &Block::connection);
    blocks_.push_back({members,
                       twin != blocks_.end() ? twin->reduction : block_reduction(own, factorer_),
                       own.connection()});
    std::vector<Vector> lower;
    for (const std::size_t j : members) {
      lower.push_back(module_.connection().columns()[j]);
      for (const std::size_t i : members) lower.back()[i] = 0;
    }
    if (!std::ranges::all_of(lower, is_zero))
      blocks_.back().lower = Matrix::from_columns(module_.dimension(), std::move(lower));
  }
}

// Not before the first batch is reduced, whose poles are to represent their orbits.
void ModuleReduction::find_relations() {
  if (std::exchange(has_relations_, true)) return;
  for (const Block& block : blocks_) {
    for (const Vector& g : block.reduction->constants()) add_relation(placed(block, g));
  }
}

// A constant of one block can have a difference in the blocks below, as harmonic(k) has.
void ModuleReduction::add_relation(const Vector& g) {
  Result found = std::move(reduce({difference(g)}, true).front());
  Vector rest = g;
  add_multiple(rest, -1, expanded(found.certificate));
  if (found.coordinates.empty()) return constants_.push_back(std::move(rest));
  const long last = found.coordinates.rbegin()->first;
  relations_.insert({std::move(found.coordinates), {{std::ssize(antidifferences_), 1}}}, last);
  antidifferences_.push_back(std::move(rest));
}

Vector ModuleReduction::placed(const Block& block, const Vector& entries) const {
  Vector result(module_.dimension());
  for (std::size_t i = 0; i < entries.size(); ++i) result[block.members[i]] = entries[i];
  return result;
}

BlockReduction::Element ModuleReduction::element(long key) const {
  const Block& block = blocks_[key / keys_of_a_block];
  const BlockReduction::Element& own = block.reduction->basis()[key % keys_of_a_block];
  return {placed(block, own.coordinates), own.pole, own.is_canonical};
}

Vector ModuleReduction::difference(const Vector& g) const {
  Vector result = step(module_.ring(), module_.connection(), g);
  if (module_.ring().shift()) add_multiple(result, -1, g);
  return result;
}

std::vector<ModuleReduction::Result> ModuleReduction::reduce(std::vector<Vector> batch,
                                                             bool with_certificates) {
  std::vector<Result> results(batch.size(), {{}, std::vector<Certificate>(module_.dimension())});
  for (long number = std::ssize(blocks_); number-- > 0;) {
    const Block& block = blocks_[number];
    std::vector<std::size_t> present;
    std::vector<Vector> parts;
    for (std::size_t j = 0; j < batch.size(); ++j) {
      if (Vector part = entries_at(batch[j], block.members); !is_zero(part)) {
        present.push_back(j);
        parts.push_back(std::move(part));
      }
    }
    const bool has_lower = block.lower.column_count() > 0;
    auto own = block.reduction->reduce(parts, with_certificates || has_lower);
    for (std::size_t j = 0; j < own.size(); ++j) {
      Result& result = results[present[j]];
      for (auto& [index, c] : own[j].coordinates)
        result.coordinates[number * keys_of_a_block + index] = std::move(c);
      if (has_lower)
        add_multiple(batch[present[j]], -1,
                     block.lower * shifted(module_.ring(), expanded(own[j].certificate)));
      for (std::size_t i = 0; with_certificates && i < block.members.size(); ++i)
        result.certificate[block.members[i]] = std::move(own[j].certificate[i]);
    }
  }
  find_relations();
  for (Result& result : results) {
    TrackedVector rest{std::move(result.coordinates)};
    relations_.reduce(rest);
    result.coordinates = std::move(rest.entries);
    for (const auto& [index, c] : rest.combination) {
      for (std::size_t i = 0; with_certificates && i < module_.dimension(); ++i)
        result.certificate[i] += factored_certificate(-c * antidifferences_[index][i], factorer_);
    }
  }
  return results;
}

}  // namespace oremod::detail
