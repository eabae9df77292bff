#include <oremod/modules/functions/detail/formal_classes.hpp>

#include <algorithm>
#include <numeric>
#include <set>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/text.hpp>

namespace oremod::detail {
namespace {

void add_remainders(Differences::Remainder& v, const RationalFunction& scalar,
                    const Differences::Remainder& w) {
  for (const auto& [key, entry] : w) {
    if ((v[key] += entry * scalar).is_zero()) v.erase(key);
  }
}

/// The Γ functions and powers, and the other atoms.
std::pair<AtomProduct, AtomProduct> term_and_rest(const AtomProduct& product, const Atoms& atoms) {
  std::pair<AtomProduct, AtomProduct> parts;
  for (const auto& entry : product)
    (atoms.is_hypergeometric({entry}) ? parts.first : parts.second).push_back(entry);
  return parts;
}

}  // namespace

FormalClasses::FormalClasses(const Expression& summand, const std::vector<Symbol>& variables,
                             const std::optional<Symbol>& q, const Names& names)
    : atoms_(variables, q, true),
      k_(variables.size() - 1),
      differences_(atoms_, k_),
      periods_(variables.size(), 1) {
  for (const Symbol x : names.parameters_in(summand)) {
    if (std::ranges::count(variables, x) > 0)
      throw InputError(x.name() + " is a variable here, and a parameter in a definition");
  }
  try {
    summand_ = on_classes(read_formal_pieces(summand, variables, q, names));
    find_relations();
  } catch (const Refine&) {
    throw Unsupported("a sequence that is defined by residue classes has no formal recurrence");
  }
}

const AtomProduct& FormalClasses::indicator(const Point& residues) {
  if (const auto known = indicators_.find(residues); known != indicators_.end())
    return known->second;
  Mask coordinates = 0;
  ProductText text;
  for (std::size_t i = 0; i < periods_.size(); ++i) {
    if (periods_[i] == 1) continue;
    coordinates |= 1U << i;
    text.include("0^mod(" + (Polynomial(atoms_.coordinates()[i]) - residues[i]).to_string() + "," +
                 std::to_string(periods_[i]) + ")");
  }
  const auto shifted = [this, residues](const Images& images) {
    Point moved = residues;
    for (std::size_t i = 0; i < images.size(); ++i) {
      moved[i] -= images[i].constant;
      moved[i] -= periods_[i] * floor_quotient(moved[i], periods_[i]);
    }
    return Germ{{{indicator(moved), 1}}, {}};
  };
  return indicators_[residues] = coordinates == 0
                                     ? AtomProduct()
                                     : atoms_.define(coordinates, {}, shifted, text.to_string());
}

Germ FormalClasses::on_classes(const std::vector<Piece>& pieces) {
  long count = 1;
  for (std::size_t i = 0; i < periods_.size(); ++i) {
    for (const Piece& piece : pieces) {
      for (const auto& [form, modulus] : piece.cell.congruences)
        periods_[i] = enforce(
            period_limit, std::lcm(periods_[i], modulus / std::gcd(modulus, form.slopes.at(i))));
    }
    count = enforce(period_limit, count * periods_[i]);
  }
  Germ total;
  for (Piece piece : pieces) {
    const std::vector<Congruence> congruences = std::exchange(piece.cell.congruences, {});
    const Germ own = atoms_.of(piece, Atoms::identity(periods_.size()));
    for (long number = 0; number < count; ++number) {
      Point residues{number % periods_[0], number / periods_[0]};
      residues.resize(periods_.size());
      const auto holds = [&](const Congruence& c) { return c.form(residues) % c.modulus == 0; };
      if (std::ranges::all_of(congruences, holds))
        total.add(atoms_.multiply(own, {{{indicator(residues), 1}}, {}}));
    }
  }
  return total;
}

Germ FormalClasses::difference(const Germ& g) {
  Germ result = atoms_.at(g, Atoms::step(k_));
  result.add(g, -1);
  return result;
}

// A constant of one block can have a difference in the blocks below, as Δ(harmonic(k)) has.
void FormalClasses::find_relations() {
  std::vector<AtomProduct> products;
  const auto visit = [&](const Germ& germ) {
    for (const auto& term : germ.terms) {
      if (std::ranges::count(products, term.first) == 0) products.push_back(term.first);
    }
    enforce(dimension_limit, products.size());
  };
  visit(summand_);
  std::set<std::pair<std::size_t, AtomProduct>> blocks;
  for (std::size_t i = 0; i < products.size(); ++i) {
    const auto [outer, inner] = atoms_.split(products[i], k_);
    blocks.emplace(differences_.block_of(inner), outer);
    for (std::size_t v = 0; v <= k_; ++v)
      visit(atoms_.at(AtomProduct(products[i]), Atoms::step(v)));
  }
  for (const auto& [block, outer] : blocks) {
    for (const Germ& constant : differences_.constants_of(block)) {
      Germ g = atoms_.multiply(constant, {{{outer, 1}}, {}});
      const Relation found = reduce(difference(g), true);
      if (found.remainder.empty()) continue;
      g.add(found.antidifference, -1);
      const auto& [last, entry] = *found.remainder.rbegin();
      Relation& relation = relations_[last];
      add_remainders(relation.remainder, entry.inverse(), found.remainder);
      relation.antidifference.add(g, entry.inverse());
    }
  }
}

FormalClasses::Relation FormalClasses::reduce(const Germ& f, bool with_antidifference) {
  Differences::Result reduced = differences_.reduce(f);
  Relation result{std::move(reduced.remainder), {}};
  for (const auto& [product, certificate] : reduced.certificate) {
    if (with_antidifference) result.antidifference.add(product, certificate.expand());
  }
  for (auto relation = relations_.rbegin(); relation != relations_.rend(); ++relation) {
    const auto entry = result.remainder.find(relation->first);
    if (entry == result.remainder.end()) continue;
    const RationalFunction multiple = entry->second;
    add_remainders(result.remainder, -multiple, relation->second.remainder);
    if (with_antidifference) result.antidifference.add(relation->second.antidifference, multiple);
  }
  return result;
}

Germ FormalClasses::germ_of(const Key& key) {
  return atoms_.multiply(differences_.germ_of(key.first), {{{key.second, 1}}, {}});
}

FormalClasses::Parts FormalClasses::decompose(const Germ& f) {
  Relation reduced = reduce(f, true);
  Parts parts{std::move(reduced.antidifference), {}};
  for (const auto& [key, coefficient] : reduced.remainder)
    parts.remainder.add(germ_of(key), coefficient);
  return parts;
}

std::string FormalClasses::over_summand(const Germ& f) {
  if (f.is_zero()) return "0";
  AtomProduct common = term_and_rest(summand_.terms.begin()->first, atoms_).first;
  for (auto& entry : common) entry.second = -entry.second;
  const auto text = [&](const Germ& germ) {
    std::vector<std::string> terms;
    for (const auto& [product, coefficient] : atoms_.multiply(germ, {{{common, 1}}, {}}).terms) {
      terms.push_back(product.empty()
                          ? readable(coefficient)
                          : multiple_text(readable(coefficient), as_atom(atoms_.text_of(product))));
    }
    return sum_text(terms);
  };
  const std::string below = text(summand_);
  return below == "1" ? text(f) : as_atom(text(f)) + "/" + as_atom(below);
}

const ModuleElement& FormalClasses::element() {
  if (element_) return *element_;
  std::vector<Differences::Remainder> classes;
  const auto include = [&](const Germ& f) {
    for (const auto& entry : classes.emplace_back(reduce(f, false).remainder)) {
      if (std::ranges::count(basis_, entry.first) == 0) basis_.push_back(entry.first);
    }
    report("computing the connection, of dimension " +
           std::to_string(enforce(dimension_limit, basis_.size())));
  };
  include(summand_);
  for (std::size_t i = 0; i < basis_.size(); ++i) {
    const Germ own = germ_of(basis_[i]);
    for (const auto& term : own.terms) {
      for (const auto& entry : atoms_.factorer()(term.second.denominator()).factors())
        require_integer_linear(entry.first, atoms_, k_);
    }
    include(atoms_.at(own, Atoms::step(0)));
  }
  std::vector<Vector> columns;
  for (Differences::Remainder& each : classes) {
    Vector& column = columns.emplace_back();
    for (const Key& key : basis_) column.push_back(std::move(each[key]));
  }
  const OreModule module(shift_ring(atoms_.shift(0)),
                         Matrix::from_columns(basis_.size(), {columns.begin() + 1, columns.end()}));
  return *(element_ = module.element(columns.front()));
}

std::optional<Matrix> FormalClasses::matrix_of(
    const std::vector<std::size_t>& indices,
    const std::function<std::optional<Germ>(const Germ&)>& map) {
  std::vector<Vector> columns;
  for (const std::size_t j : indices) {
    const std::optional<Germ> image = map(germ_of(basis_[j]));
    if (!image) return std::nullopt;
    Differences::Remainder remainder = reduce(*image, false).remainder;
    Vector& column = columns.emplace_back();
    for (const std::size_t i : indices) column.push_back(std::move(remainder[basis_[i]]));
  }
  return Matrix::from_columns(indices.size(), std::move(columns));
}

// Candidates are the shift of k in the sequences alone, where their recurrences have constant
// coefficients, and reflections in the term alone. Those that commute with S are kept.
std::vector<ModuleMap> FormalClasses::maps(const std::vector<std::size_t>& indices,
                                           const OreModule& subquotient) {
  std::vector<ModuleMap> result;
  const auto offer = [&](const std::string& name, const Images& images, bool in_term) {
    const auto map = [&](const Germ& f) -> std::optional<Germ> {
      Germ image;
      for (const auto& [product, coefficient] : f.terms) {
        const auto [term, rest] = term_and_rest(product, atoms_);
        const Germ& moved = atoms_.at(in_term ? term : rest, images);
        const auto varies = [&](const auto& each) {
          return atoms_.coordinates_of(each.second) != 0;
        };
        if (in_term ? f.terms.size() > 1 || !moved.terms.contains(term)
                    : rest.empty() || std::ranges::any_of(moved.terms, varies))
          return std::nullopt;
        image.add(atoms_.multiply(moved, {{{in_term ? rest : term, 1}}, {}}),
                  in_term ? atoms_.at(coefficient, images) : coefficient);
      }
      return image;
    };
    try {
      if (const auto matrix = matrix_of(indices, map))
        result.emplace_back(subquotient, subquotient, *matrix, name);
    } catch (const InputError&) {
      return;
    }
  };
  if (indices.size() <= 1) return result;
  const std::string k = atoms_.coordinates()[1].name();
  offer("the shift of " + k + " in the sequences", Atoms::step(1), false);
  for (const long slope : {1, 2, 0}) {
    const Form image = Form::variable(0) * slope - Form::variable(1);
    offer(k + " -> " + image.in(atoms_.coordinates()).to_string() + " in the term",
          {Form::variable(0), image}, true);
  }
  return result;
}

}  // namespace oremod::detail
