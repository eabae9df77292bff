// Induction on one index after another. On a sector of the index t, the sum is an element of a
// module whose connection has no pole there. If its first r shifts span all the others, stay
// independent at some t, and are 0 there, then it is 0 from there to the sector's end. That leaves
// r claims with one index less, and the lines between the sectors.
#include <oremod/telescoping/sums/detail/induction.hpp>

#include <set>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/telescoping/sums/detail/span.hpp>

namespace oremod::detail {
namespace {

using Claims = std::set<Images>;

/// The rank of some vectors, and a minor of that size which is not 0.
std::pair<std::size_t, RationalFunction> rank_and_minor(const std::vector<Vector>& vectors) {
  EchelonBasis basis;
  RationalFunction minor = 1;
  for (const Vector& v : vectors) {
    const Vector rest = basis.reduce(v);
    if (!basis.insert(rest)) break;
    minor *= rest[basis.pivots.back()];
  }
  return {basis.vectors.size(), minor};
}

class Induction {
 public:
  explicit Induction(SumState& sum) : sum_(sum), atoms_(sum.sweeper().atoms()) {}

  /// Claims in the coordinates before t that imply the claim for all values of the later indices.
  Claims cover(const Images& given, std::size_t t, Region& outer) {
    if (given.size() == sum_.indices().size()) return {given};
    Claims claims;
    std::optional<Form> start = Form();
    for (long period = 1; start;) {
      try {
        start = advance(given, *start, t, period, claims, outer);
        period = 1;
      } catch (const Refine& refine) {
        if (refine.coordinate != t) throw;
        period = enforce(period_limit, period * refine.modulus);
      }
    }
    return claims;
  }

 private:
  static Images extended(Images given, const Form& index) {
    given.push_back(index);
    return given;
  }

  std::optional<Form> advance(const Images& given, const Form& start, std::size_t t, long period,
                              Claims& claims, Region& outer) {
    const Form base = start.linear_part();
    Region region = Region().with(Form::variable(t) * period + -start.constant);
    Claims inner;
    for (long r = 0; r < period; ++r)
      inner.merge(cover(extended(given, base + Form::variable(t) * period + r), t + 1, region));
    std::vector<std::pair<Images, AtomSpan>> open;
    for (const Images& claim : inner) {
      const std::optional<Germ> germ = germ_at(sum_, claim, region);
      if (germ && !germ->is_zero()) open.emplace_back(claim, span_of(atoms_, *germ, t, region));
    }
    const Sector sector = sector_of(region, t, atoms_);
    const long first = -sector.start->constant;
    const std::optional<Form> end =
        sector.end ? std::optional(position_of(*sector.end, t)) : std::nullopt;
    Region conditions = conditions_for(sector, region, t, atoms_);
    Claims found;
    for (Form line = start; line.constant < first * period; ++line.constant)
      found.merge(cover(extended(given, line), t, conditions));
    for (const auto& [claim, span] : open) {
      const long past = end_of_base(span, first, conditions);
      if (end) atoms_.require(conditions, *end + -past);
      for (long i = first; i < past; ++i)
        found.insert(composed(claim, with_image(Form::number(i), t)));
    }
    claims.merge(found);
    enforce(summand_limit, claims.size());
    outer.add(conditions);
    return end ? std::optional(base + *end * period) : std::nullopt;
  }

  /// The element is 0 on its sector if it is from `first` to before the result.
  long end_of_base(const AtomSpan& span, long first, Region& conditions) {
    const OreModule module(shift_ring(span.x), span.connection);
    std::vector<Vector> shifts{span.element};
    for (EchelonBasis basis; basis.insert(shifts.back());)
      shifts.push_back(module.element(shifts.back()).step().coordinates());
    shifts.pop_back();
    for (long at = first;; at = enforce(index_limit, at + 1)) {
      std::vector<Vector> here = shifts;
      for (Vector& v : here) {
        for (RationalFunction& entry : v) entry = span.x.at(entry, at);
      }
      const auto [rank, minor] = rank_and_minor(here);
      if (rank < shifts.size()) continue;
      atoms_.avoid_poles(conditions, minor.inverse());
      return at + std::ssize(shifts);
    }
  }

  SumState& sum_;
  Atoms& atoms_;
};

}  // namespace

std::optional<Germ> germ_at(SumState& sum, const Images& indices, Region& region) {
  const auto germ_of = [&](const Piece& piece) {
    return Schedule(piece, indices.size(), sum.shift().q()).germ(sum.sweeper(), indices);
  };
  for (const Piece& hole : sum.pieces().holes) {
    const Germ count = sum.count_of(hole, indices);
    region.add(count.region);
    if (!count.is_zero()) return std::nullopt;
  }
  Germ total;
  for (const Piece& piece : sum.pieces().live) total.add(germ_of(piece));
  region.add(total.region);
  return total;
}

std::vector<Point> base_cases(SumState& sum, const Point& given) {
  Images fixed;
  for (const long index : given) fixed.push_back(Form::number(index));
  Region none;
  std::vector<Point> points;
  for (const Images& claim : Induction(sum).cover(fixed, 0, none)) {
    Point& point = points.emplace_back();
    for (const Form& index : claim) point.push_back(index.constant);
  }
  return points;
}

}  // namespace oremod::detail
