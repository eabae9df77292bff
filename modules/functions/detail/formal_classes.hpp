#pragma once

// A summand of finite rank modulo differences in its last variable.

#include <oremod/modules/functions/detail/differences.hpp>
#include <oremod/modules/submodule.hpp>

namespace oremod::detail {

class FormalClasses {
 public:
  /// With one variable or two. Throws NoTelescoper only from module().
  FormalClasses(const Expression& summand, const std::vector<Symbol>& variables,
                const std::optional<Symbol>& q, const Names& names);

  Atoms& atoms() { return atoms_; }
  const Germ& summand() const { return summand_; }

  /// f = Δ(antidifference) + remainder, where the remainder is 0 if f is a difference.
  struct Parts {
    Germ antidifference;
    Germ remainder;
  };
  Parts decompose(const Germ& f);
  Germ difference(const Germ& g);

  /// f/summand, in the syntax that the library reads.
  std::string over_summand(const Germ& f);

  /// The summand's class, in the span of its shifts in the first variable.
  const ModuleElement& element();

  /// Symmetries of the subquotient of that module which some basis elements span.
  std::vector<ModuleMap> maps(const std::vector<std::size_t>& indices,
                              const OreModule& subquotient);

 private:
  using Key = std::pair<Differences::Element, AtomProduct>;

  /// Δ(antidifference) is the remainder, which is 1 at its last key.
  struct Relation {
    Differences::Remainder remainder;
    Germ antidifference;
  };

  Germ on_classes(const std::vector<Piece>& pieces);
  const AtomProduct& indicator(const Point& residues);
  void find_relations();
  Relation reduce(const Germ& f, bool with_antidifference);
  Germ germ_of(const Key& key);
  std::optional<Matrix> matrix_of(const std::vector<std::size_t>& indices,
                                  const std::function<std::optional<Germ>(const Germ&)>& map);

  Atoms atoms_;
  std::size_t k_;
  Differences differences_;
  Point periods_;
  std::map<Point, AtomProduct> indicators_;
  Germ summand_;
  /// What the constants of the blocks give, by their last keys.
  std::map<Key, Relation> relations_;
  std::vector<Key> basis_;
  std::optional<ModuleElement> element_;
};

}  // namespace oremod::detail
