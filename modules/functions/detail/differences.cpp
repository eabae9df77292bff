#include <oremod/modules/functions/detail/differences.hpp>

#include <set>

#include <oremod/modules/detail/graph.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/runner.hpp>

namespace oremod::detail {
namespace {

/// Of a combined one, so that all its poles are true ones.
Certificate in_lowest_terms(const Certificate& whole, Factorer& factorer) {
  if (whole.summands().empty()) return whole;
  const Certificate::Summand& own = whole.summands().front();
  Polynomial numerator = own.numerator.numerator();
  Factored factor = own.factor / factorer(own.numerator.denominator());
  factorer.cancel(numerator, factor);
  return {std::move(numerator), std::move(factor)};
}

}  // namespace

Differences::Place Differences::place_of(const AtomProduct& inner) {
  if (!places_.contains(inner)) discover(inner);
  return places_.at(inner);
}

void Differences::discover(const AtomProduct& inner) {
  std::vector<AtomProduct> found{inner};
  std::map<AtomProduct, std::size_t> numbers{{inner, 0}};
  Edges edges;
  for (std::size_t from = 0; from < found.size(); ++from) {
    for (const auto& term : atoms_.at(found[from], Atoms::step(coordinate_)).terms) {
      AtomProduct next = atoms_.split(term.first, coordinate_).second;
      if (places_.contains(next)) continue;
      const auto [entry, is_new] = numbers.try_emplace(next, found.size());
      if (is_new) found.push_back(std::move(next));
      edges.emplace_back(from, entry->second);
    }
    enforce(dimension_limit, found.size());
  }
  for (const std::vector<std::size_t>& component : strong_components(found.size(), edges)) {
    const std::size_t rank = enforce(rank_limit, component.size());
    Block block{{}, Matrix(rank, rank)};
    for (const std::size_t vertex : component) {
      places_[found[vertex]] = {blocks_.size(), block.members.size()};
      block.members.push_back(found[vertex]);
    }
    blocks_.push_back(std::move(block));
    fill(blocks_.back(), blocks_.size() - 1);
  }
}

void Differences::fill(Block& block, std::size_t number) {
  for (std::size_t j = 0; j < block.members.size(); ++j) {
    const Germ& shifted = atoms_.at(block.members[j], Atoms::step(coordinate_));
    block.region.add(shifted.region);
    block.region.add(atoms_.domain_of(block.members[j]));
    Germ& lower = block.lower.emplace_back();
    for (const auto& [atoms, coefficient] : shifted.terms) {
      const auto [outer, inner] = atoms_.split(atoms, coordinate_);
      const Place place = places_.at(inner);
      if (place.block != number) {
        lower.add(atoms, coefficient);
      } else if (outer.empty()) {
        block.connection(place.member, j) = coefficient;
      } else {
        throw Unsupported("the shifts of this summand span no module of finite rank");
      }
    }
  }
  try {
    block.inverse = inverse(block.connection);
  } catch (const InputError&) {
    throw Unsupported("the recurrences of an inner sum cannot be run backwards");
  }
}

BlockReduction& Differences::reduction_of(Block& block) {
  const Shift& sigma = atoms_.shift(coordinate_);
  if (!block.reduction) {
    block.reduction =
        block.members.size() == 1
            ? term_reduction(block.connection(0, 0), sigma, atoms_.factorer(), coordinate_ > 0)
            : matrix_reduction(block.connection, block.inverse, sigma, atoms_.factorer(), false);
  }
  return *block.reduction;
}

void Differences::anticipate(const std::vector<Germ>& germs) {
  if (germs.size() < 2 || germs[0].terms.size() != 1) return;
  const AtomProduct& atoms = germs[0].terms.begin()->first;
  Block& block = blocks_[place_of(atoms_.split(atoms, coordinate_).second).block];
  if (block.members.size() != 1) return;
  std::vector<Vector> batch;
  for (const Germ& germ : germs) {
    if (germ.terms.size() == 1 && germ.terms.contains(atoms))
      batch.push_back({germ.terms.at(atoms)});
  }
  std::vector<BlockReduction::Result> results = reduction_of(block).reduce(batch, true);
  parallel_for(results.size(), [&](std::size_t i) {
    results[i].certificate[0] = results[i].certificate[0].combined();
  });
  for (std::size_t i = 0; i < batch.size(); ++i) {
    results[i].certificate[0] = in_lowest_terms(results[i].certificate[0], atoms_.factorer());
    block.anticipated.emplace_back(std::move(batch[i]), std::move(results[i]));
  }
}

BlockReduction::Result Differences::reduce(Block& block, const Vector& f) {
  const auto known =
      std::ranges::find_if(block.anticipated, [&](const auto& each) { return each.first == f; });
  if (known == block.anticipated.end()) return std::move(reduction_of(block).reduce({f}, true)[0]);
  BlockReduction::Result result = std::move(known->second);
  block.anticipated.erase(known);
  return result;
}

Differences::Result Differences::reduce(const Germ& f) {
  std::map<std::pair<std::size_t, AtomProduct>, Vector> work;
  const auto file = [&](const Germ& germ) {
    for (const auto& [atoms, coefficient] : germ.terms) {
      const auto [outer, inner] = atoms_.split(atoms, coordinate_);
      const Place place = place_of(inner);
      Vector& entries = work[{place.block, outer}];
      entries.resize(blocks_[place.block].members.size());
      entries[place.member] += coefficient;
    }
  };
  file(f);
  Result result{{}, {}, f.region};
  Region finite;
  while (!work.empty()) {
    const auto node = work.extract(std::prev(work.end()));
    const auto& [number, outer] = node.key();
    if (is_zero(node.mapped())) continue;
    Block& block = blocks_[number];
    BlockReduction::Result reduced = reduce(block, node.mapped());
    result.region.add(block.region);
    result.region.add(atoms_.domain_of(outer));
    for (auto& [index, coefficient] : reduced.coordinates) {
      atoms_.avoid_poles(result.region, coefficient);
      result.region.add(germ_of({number, index}).region);
      result.remainder[{{number, index}, outer}] = std::move(coefficient);
    }
    const Germ constant{{{outer, 1}}, {}};
    for (std::size_t j = 0; j < block.members.size(); ++j) {
      Certificate& g = reduced.certificate[j];
      if (g.summands().empty()) continue;
      if (g.summands().size() > 1 || !block.lower[j].is_zero())
        g = in_lowest_terms(g.combined(), atoms_.factorer());
      if (!block.lower[j].is_zero()) {
        Germ pushed;
        pushed.add(atoms_.multiply(block.lower[j], constant),
                   -atoms_.shift(coordinate_)(g.expand()));
        file(pushed);
      }
      for (const auto& [coefficient, numerator, factor] : g.summands()) {
        atoms_.avoid_poles(finite, numerator);
        atoms_.avoid_poles(finite, factor);
      }
      const Germ member{{{block.members[j], 1}}, {}};
      result.certificate[atoms_.multiply(member, constant).terms.begin()->first] = std::move(g);
    }
  }
  result.region.add(finite);
  const Images next = Atoms::step(coordinate_);
  for (const Form& condition : finite.forms()) result.region.add(condition(next));
  return result;
}

std::size_t Differences::dimension() const {
  std::size_t most = 0;
  for (const Block& block : blocks_)
    most = std::max(most, block.reduction ? block.reduction->basis().size() : 0);
  return most;
}

Germ Differences::germ_of(const Element& element) {
  const Block& block = blocks_[element.block];
  const Vector& coefficients = block.reduction->basis()[element.index].coordinates;
  Germ result;
  for (std::size_t j = 0; j < coefficients.size(); ++j) {
    if (coefficients[j].is_zero()) continue;
    result.add(block.members[j], coefficients[j]);
    result.region.add(atoms_.domain_of(block.members[j]));
    atoms_.avoid_poles(result.region, coefficients[j]);
  }
  return result;
}

Region Differences::regular_region(const Germ& f) {
  Region result;
  std::set<std::size_t> seen;
  std::vector<std::size_t> open;
  const auto visit = [&](const Germ& germ) {
    for (const auto& term : germ.terms) {
      const std::size_t number = place_of(atoms_.split(term.first, coordinate_).second).block;
      if (seen.insert(number).second) open.push_back(number);
    }
  };
  visit(f);
  while (!open.empty()) {
    const Block& block = blocks_[open.back()];
    open.pop_back();
    enforce(dimension_limit, seen.size());
    for (const AtomProduct& member : block.members) {
      for (std::size_t v = 0; v <= coordinate_; ++v) {
        const Germ& shifted = atoms_.at(member, Atoms::step(v));
        result.add(shifted.region);
        visit(shifted);
      }
    }
    for (const Vector& column : block.inverse.columns()) {
      for (const RationalFunction& entry : column) atoms_.avoid_poles(result, entry);
    }
  }
  return result;
}

}  // namespace oremod::detail
