#pragma once

#include <map>

#include <oremod/modules/ore_module.hpp>
#include <oremod/modules/summands/certificate.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/telescoping/sums/detail/summation.hpp>

namespace oremod::detail {

/// The lattice lines βk − αn = c, for c from `low` to `high`. Outside all strips, every identity
/// between rational multiples of a summand at (n,k), (n,k+1) and (n+1,k) holds for its values.
struct Strip {
  long alpha;
  long beta;
  long low;
  long high;

  /// Whether a form is positive on line c, once n is large.
  bool is_positive(const Form& form, long c) const;
};

/// Gathers the places where a single sum changes its behaviour.
class StripFinder {
 public:
  explicit StripFinder(Threshold& threshold) : threshold_(threshold) {}

  void add(const Summation& summation);
  void add_poles(const Factored& f, const Term& term);

  /// By rising slope. Raises the threshold until they lie apart.
  std::vector<Strip> strips() const;

 private:
  void add_cut(const Form& form);

  Threshold& threshold_;
  std::map<Rational, Strip> strips_;
};

/// The values of a term along the lines of a strip. Those on one line are a hypergeometric term
/// on a residue class of n, and the shift of n permutes the β classes, so they form a module.
class StripModule {
 public:
  /// Only the Γ functions and powers of `reference` matter.
  StripModule(const Strip& strip, const Term& reference);

  const OreModule& module() const { return module_; }

  /// The sum over the lines from `first` to `last` of f times the Γ functions and powers of a
  /// similar term, where that is live. Lines on which a summand of f has a pole are left out.
  ModuleElement sum(const Summation& member, const Certificate& f, long first, long last);

 private:
  /// Line c is line low + index, moved by `steps` in k.
  std::pair<std::size_t, long> locate(long c) const;
  Factored collapse_on(const Product& product, std::size_t index) const;
  void add_value(Vector& to, const RationalFunction& value, std::size_t index) const;
  Matrix connection() const;
  /// A member's Γ functions and powers on line c, over the reference's on the first line of its
  /// class.
  const RationalFunction& weight(const Summation& member, long c);

  Strip strip_;
  Term reference_;
  Shift n_;
  Shift k_;
  /// For each residue class, the equation of its first line. In the q-case it has degree β.
  std::vector<Polynomial> primes_;
  std::size_t degree_;
  OreModule module_;
  std::map<std::pair<const Summation*, long>, RationalFunction> weights_;
};

}  // namespace oremod::detail
