#pragma once

// Sums of germs. The range is swept from its lower end: each wall that the summand's germ reports
// ends a sector, on which the summand is reduced, and the lines between sectors are added one by
// one. What a sector leaves is a combination of new atoms, which are the sums of basis elements.
//
// A cut with a fractional slope splits the outer coordinates by residues. Only the sum just inside
// n does without that: its lines each lie on one class of n, and become sections.

#include <oremod/modules/functions/detail/differences.hpp>

#include <oremod/telescoping/sums/detail/orientation.hpp>
#include <oremod/telescoping/sums/detail/sector.hpp>

namespace oremod::detail {

class Sweeper {
 public:
  /// The summand at these images of the outer coordinates and of its variable.
  using Body = std::function<Germ(const Images&)>;

  /// A formal one takes an infinite sum as convergent where that depends on a parameter.
  explicit Sweeper(const std::optional<Symbol>& q, bool is_formal = false, Names names = Names(),
                   bool drops_odd_sums = true);

  Atoms& atoms() { return atoms_; }
  Orientations& orientations() { return orientations_; }

  /// What a reduction leaves of a convergent sum may diverge, and stands for its finite part.
  enum class Infinite { converges, finite_part };

  /// Over the values of the coordinate t within the bounds. Throws InfiniteSupport unless it ends,
  /// or is known to converge. The sums of `coming` over the same range will be asked for next.
  Germ sum(const Body& body, const Region& bounds, std::size_t t,
           Infinite infinite = Infinite::converges, const std::vector<Body>& coming = {});

  /// Of the largest basis to which an outermost sum has been reduced.
  std::size_t dimension() const;
  /// The number of sums that were left out as 0, since a reflection negates them.
  std::size_t odd_count() const;
  /// Germs that are 0 because a reflection of its range takes a sum in the product to itself.
  std::vector<Germ> symmetries(const AtomProduct& atoms);

  /// Of a germ without coordinates, with its constants as symbols.
  RationalFunction value_of(const Germ& germ);

 private:
  struct SumAtom {
    AtomProduct atom;
    Germ summand;
    Sector range;
    std::size_t t;
    /// The reflection of its range negates its summand, so it is 0.
    bool is_odd = false;
    /// Its step in n has been taken or prepared.
    mutable bool is_stepped = false;
  };

  /// Adds the sum over the first sector of a range, and returns where the rest starts.
  std::optional<Form> advance(const Body& body, const Sector& range, std::size_t t, long period,
                              Infinite infinite, const std::vector<Body>& coming, Germ& total);
  Germ over_sector(Differences& differences, const Differences::Result& reduced,
                   const Sector& sector, std::size_t t);
  const SumAtom& atom_for(Differences& differences, const Differences::Element& element,
                          const Sector& sector, std::size_t t);
  /// The reflection of its range, if that takes its one hypergeometric term to a multiple of it.
  std::optional<Images> mirror_of(const SumAtom& own);
  /// The sums of other multiples of its term over its range, if their step is still to come.
  std::vector<const SumAtom*> step_with(const SumAtom& own);
  /// The sum at some images, or its derivative.
  Germ sum_at(const SumAtom& own, Images images, std::optional<Symbol> derivative = std::nullopt);
  /// Between two parallel cuts. Negative if `end` comes first.
  Germ lines(const Body& body, const Form& start, const Form& end, std::size_t t);

  Atoms atoms_;
  Orientations orientations_;
  bool is_formal_;
  bool drops_odd_sums_;
  Names names_;
  std::map<const SumAtom*, RationalFunction> infinite_sums_;
  std::map<std::pair<std::size_t, Tilt>, Differences> differences_;
  std::map<std::tuple<const Differences*, Differences::Element, Form>, SumAtom> sums_;
};

}  // namespace oremod::detail
