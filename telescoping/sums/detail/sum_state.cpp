#include <oremod/telescoping/sums/detail/sum_state.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/telescoping/sums/detail/span.hpp>

namespace oremod::detail {
namespace {

Cell all_indices(const std::vector<Symbol>& indices) {
  Cell cell{indices, {}, {}};
  for (std::size_t i = 0; i < indices.size(); ++i) cell.region.add(Form::variable(i));
  return cell;
}

Region at_indices(Region region, const Point& indices) {
  for (std::size_t i = 0; i < indices.size(); ++i) {
    region.add(Form::variable(i) + -indices[i]);
    region.add(Form::variable(i) * -1 + indices[i]);
  }
  return region;
}

/// The greatest magnitude of a variable in a region, or for_ever.
long reach_of(const Region& region, std::size_t variable_count) {
  long reach = 0;
  for (std::size_t i = 0; i < variable_count; ++i) {
    if (const auto extent = region.extent(i))
      reach = std::max({reach, -extent->first, extent->second});
  }
  return reach;
}

/// Whether its recession cone has a point at which the indices are 0.
bool is_unbounded(const Piece& piece, std::size_t index_count) {
  Region cone;
  for (const Form& condition : piece.cell.region.forms()) cone.add(condition.linear_part());
  return reach_of(at_indices(cone, Point(index_count)), piece.cell.variables.size()) == for_ever;
}

}  // namespace

SumState::SumState(const Expression& expression, std::vector<Symbol> indices,
                   const std::optional<Symbol>& q, const Names& names)
    : indices_(std::move(indices)),
      n_(indices_.front(), q),
      pieces_(read_pieces(expression, all_indices(indices_), q, names)),
      has_infinite_range_(expression.contains(Symbol("infinity"))),
      values_(expression, indices_, names, q),
      sweeper_(q) {
  for (const Symbol x : names.parameters_in(expression)) {
    if (std::ranges::count(all_variables(expression, indices_), x) > 0)
      throw InputError(x.name() + " is an index here, and a parameter in a definition");
  }
  for (const Piece& piece : pieces_.live) {
    if (is_unbounded(piece, indices_.size())) unbounded_.push_back(piece);
  }
}

Sum SumState::wrap(std::shared_ptr<SumState> state) {
  state->start();
  return Sum(std::move(state));
}

RationalFunction SumState::value(const Point& indices) {
  if (const auto known = known_.find(indices); known != known_.end()) return known->second;
  long reach = 0;
  for (const std::vector<Piece>* list : {&pieces_.live, &pieces_.holes}) {
    for (std::size_t i = 0; has_infinite_range_ && i < list->size(); ++i) {
      const Piece& piece = (*list)[i];
      long own = reach_of(at_indices(piece.cell.region, indices), piece.cell.variables.size());
      if (own == for_ever) {
        Images images;
        for (const long index : indices) images.push_back(Form::number(index));
        Schedule({piece.cell}, indices.size(), n_.q()).germ(sweeper_, images);
        own = 0;
      }
      reach = std::max(reach, own + 1);
    }
  }
  return known_[indices] = values_(indices, reach, defined_from_ && indices[0] >= *defined_from_);
}

long SumState::last_index(const Piece& piece) {
  const auto extent = piece.cell.region.extent(0);
  if (!extent || extent->second != for_ever) return extent ? extent->second : -1;
  try {
    Sweeper counter(std::nullopt);
    const Germ count = germ_of(counter, {piece.cell}, std::nullopt);
    return count.is_zero() ? first_index(count.region) - 1 : for_ever;
  } catch (const InfiniteSupport&) {
    return for_ever;
  }
}

void SumState::reject_hole(const Piece& hole) {
  const long first = hole.cell.region.extent(0)->first + 6;
  try {
    for (long n = first; n < first + 60; ++n) values_({n}, has_infinite_range_ ? 2 * n + 20 : 0);
  } catch (const Undefined& error) {
    throw InputError(std::string("the summand is ") + error.what() +
                         ", and so for infinitely many " + n_.index().name(),
                     error.place());
  }
  throw InputError("the summand is undefined for infinitely many " + n_.index().name(), hole.place);
}

long SumState::defined_from() {
  if (defined_from_) return *defined_from_;
  long last = -1;
  for (const Piece& hole : pieces_.holes) {
    last = std::max(last, last_index(hole));
    if (last == for_ever) reject_hole(hole);
  }
  for (const Piece& piece : unbounded_) {
    last = std::max(last, last_index(piece));
    if (last == for_ever)
      throw InfiniteSupport("the sum has infinitely many terms that are not 0", piece.place);
  }
  return *(defined_from_ = enforce(index_limit, last + 1));
}

long SumState::start() {
  if (start_) return *start_;
  long first = defined_from();
  try {
    for (; first > 0; --first) value({first - 1});
  } catch (const Undefined&) {
    return *(start_ = first);
  } catch (const InfiniteSupport&) {
    return *(start_ = first);
  }
  return *(start_ = 0);
}

const Model& SumState::model() {
  if (model_) return *model_;
  model_ = model_of(sweeper_, pieces_.live, n_);
  model_->from = std::max(model_->from, defined_from());
  return *model_;
}

void require_known_constants(const Vector& values) {
  const auto unknown = [](const RationalFunction& f) {
    std::vector<Symbol> symbols = f.symbols();
    std::erase_if(symbols,
                  [](Symbol x) { return !is_constant_symbol(x) || x.name() == "gamma(1/2)"; });
    return symbols;
  };
  const auto first = std::ranges::find_if_not(values, &RationalFunction::is_zero);
  for (const RationalFunction& value : values) {
    if (value.is_zero() || (unknown(value).empty() && unknown(*first).empty())) continue;
    const std::vector<Symbol> left = (value / *first).symbols();
    const auto constant = std::ranges::find_if(left, is_constant_symbol);
    if (constant == left.end()) continue;
    throw Unsupported("the values mix " + constant->name() +
                      " with other constants, whose relations are not known; write Γ at "
                      "non-integers with pochhammer");
  }
}

std::vector<Symbol> all_variables(const Expression& expression, std::vector<Symbol> indices) {
  if (binds(expression)) indices.emplace_back(expression.operands[1].text);
  for (const Expression& operand : expression.operands)
    indices = all_variables(operand, std::move(indices));
  return indices;
}

}  // namespace oremod::detail
