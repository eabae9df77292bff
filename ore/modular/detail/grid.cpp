#include <oremod/ore/modular/detail/grid.hpp>

#include <algorithm>

#include <bit>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/modular/detail/cosets.hpp>
#include <oremod/ore/modular/detail/interpolation.hpp>
#include <oremod/ore/modular/detail/node_tree.hpp>

namespace oremod::detail {
namespace {

/// Threads pay off only above this many points.
void for_each_index(std::size_t count, std::size_t points,
                    const std::function<void(std::size_t)>& body) {
  if (points > 300) return parallel_for(count, body);
  for (std::size_t i = 0; i < count; ++i) body(i);
}

/// By how much the exponent of a symbol can grow.
long room_for(std::size_t symbol, const std::vector<long>& exponents, const Shape& shape) {
  long room = shape.degree(symbol);
  for (auto [set, degree] : shape.degrees) {
    if ((set >> symbol & 1U) == 0) continue;
    for (Word rest = set; rest != 0; rest &= rest - 1) degree -= exponents[std::countr_zero(rest)];
    room = std::min(room, degree);
  }
  return room;
}

}  // namespace

Grid::Grid(const System& system, const Shape& shape)
    : system_(system), chains_(system.symbols.size()) {
  std::vector<long> exponents(system.symbols.size());
  for (std::size_t i = 0; i < exponents.size(); ++i) degrees_.push_back(shape.degree(i));
  if (is_rectangle()) {
    for (; rows_.size() < Cosets::size_for(degrees_[1] + 1); ++exponents[1])
      add_rows(shape, exponents, 2);
    return;
  }
  add_rows(shape, exponents, 1);
  for (std::size_t symbol = 1; symbol < exponents.size(); ++symbol) {
    std::map<std::vector<long>, std::vector<std::size_t>> chains;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      exponents = rows_[i].exponents;
      exponents[symbol] = 0;
      chains[exponents].push_back(i);
    }
    for (auto& chain : chains) chains_[symbol].push_back(std::move(chain.second));
  }
}

// The nodes of a q-shift differ from run to run, so there each run is interpolated whole.
void Grid::add_rows(const Shape& shape, std::vector<long>& exponents, std::size_t symbol) {
  if (symbol == exponents.size()) {
    const long degree = system_.q ? shape.degree(0) : room_for(0, exponents, shape);
    rows_.push_back({exponents, size_, static_cast<std::size_t>(degree + 1)});
    size_ += degree + 1;
    enforce(answer_limit, (size_ * system_.width() * 2 + rows_.size() * exponents.size() * 4) *
                              sizeof(Lanes) / 1'000'000);
    return;
  }
  for (const long most = room_for(symbol, exponents, shape); exponents[symbol] <= most;
       ++exponents[symbol])
    add_rows(shape, exponents, symbol + 1);
  exponents[symbol] = 0;
}

std::vector<Words> Grid::images(const Evaluator& evaluator, const LaneField& field) const {
  LaneVector base(system_.symbols.size());
  for (Lanes& value : base) value = field.random();
  const auto cosets =
      is_rectangle() ? std::make_optional<Cosets>(field, degrees_[1] + 1) : std::nullopt;
  std::vector<Run> runs;
  for (const Row& row : rows_) {
    Run& run = runs.emplace_back(Run{base, row.length});
    for (std::size_t i = 1; i < base.size(); ++i)
      run.start[i] = cosets ? cosets->nodes()[row.exponents[i]]
                            : field.add(base[i], field.from_word(row.exponents[i]));
  }
  std::vector<LaneVector> values = evaluator(field, runs);
  interpolate(values, field, runs);
  if (cosets)
    for_each_index(values.size(), size_, [&](std::size_t j) { cosets->interpolate(values[j]); });

  for_each_index(values.size(), size_, [&](std::size_t j) { field.to_residues(values[j]); });
  const std::size_t count = system_.width();
  std::vector<Words> result(field.prime_count());
  for_each_index(result.size(), size_, [&](std::size_t prime) {
    result[prime].resize(size_ * count);
    for (std::size_t j = 0; j < count; ++j) {
      const LaneVector& source = values[j / field.copies()];
      const std::size_t lane = j % field.copies() * result.size() + prime;
      for (std::size_t i = 0; i < size_; ++i) result[prime][i * count + j] = source[i].at[lane];
    }
  });
  return result;
}

void Grid::interpolate(std::vector<LaneVector>& values, const LaneField& field,
                       const std::vector<Run>& runs) const {
  const auto row_of = [&](std::size_t j, std::size_t i) {
    return std::span(values[j]).subspan(rows_[i].offset, rows_[i].length);
  };
  if (rows_.size() == 1 && !system_.q && NodeTree::pays(size_, size_))
    return NodeTree(field, runs[0].start[0], system_.step(field, runs[0].start).by, size_)
        .interpolate({values.begin(), values.end()});
  if (system_.q) {
    for_each_index(runs.size(), size_, [&](std::size_t i) {
      const Nodes nodes(field, runs[i].start[0], system_.step(field, runs[i].start),
                        runs[i].length);
      for (std::size_t j = 0; j < values.size(); ++j) {
        nodes.to_newton(row_of(j, i));
        nodes.to_powers(row_of(j, i));
      }
    });
  }
  if (is_rectangle()) return;
  std::vector<Nodes> nodes;
  for (std::size_t symbol = 0; symbol < degrees_.size(); ++symbol)
    nodes.emplace_back(field, runs[0].start[symbol],
                       Step{field.from_word(symbol == 0 ? system_.stride : 1)},
                       degrees_[symbol] + 1);
  for_each_index(values.size(), size_, [&](std::size_t j) {
    const auto in_each_variable = [&](auto transform) {
      for (std::size_t i = 0; !system_.q && i < rows_.size(); ++i)
        transform(nodes[0], row_of(j, i));
      for (std::size_t symbol = 1; symbol < nodes.size(); ++symbol) {
        for (const std::vector<std::size_t>& chain : chains_[symbol]) {
          std::vector<std::span<Lanes>> rows;
          rows.reserve(chain.size());
          for (const std::size_t i : chain) rows.push_back(row_of(j, i));
          transform(nodes[symbol], rows);
        }
      }
    };
    in_each_variable([](const Nodes& along, const auto& data) { along.to_newton(data); });
    in_each_variable([](const Nodes& along, const auto& data) { along.to_powers(data); });
  });
}

std::vector<Polynomial> Grid::polynomials(std::vector<Integer> coefficients) const {
  // For each power of the shift's variable, the rows that have it. From the end, that is FLINT's
  // order of the terms, unless a parameter comes before that variable.
  std::vector<std::vector<const Row*>> holders(degrees_[0] + 1);
  for (auto row = rows_.rbegin(); row != rows_.rend(); ++row) {
    for (std::size_t e = 0; e < row->length; ++e) holders[e].push_back(&*row);
  }
  std::vector<Polynomial> result(system_.width());
  for_each_index(result.size(), size_, [&](std::size_t j) {
    std::vector<Monomial> terms;
    for (std::size_t e = holders.size(); e-- > 0;) {
      for (const Row* row : holders[e]) {
        Integer& coefficient = coefficients[(row->offset + e) * result.size() + j];
        if (coefficient == 0) continue;
        terms.push_back({std::move(coefficient), row->exponents});
        terms.back().exponents[0] = static_cast<long>(e);
      }
    }
    result[j] = from_terms(std::move(terms), system_.symbols);
  });
  return result;
}

}  // namespace oremod::detail
