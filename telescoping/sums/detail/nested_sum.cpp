// A telescoper takes a perturbed nested sum to sums over the faces of its range. Faces that vanish
// with ε are dropped, the others are annihilated in turn, and at last ε is set to 0. All sums here
// follow Karr: a range of negative length counts the points between its bounds negatively.
#include <oremod/telescoping/sums/detail/nested_sum.hpp>

#include <algorithm>

#include <oremod/modules/summands/detail/product.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/telescoping/detail/multi_telescope.hpp>
#include <oremod/telescoping/sums/detail/perturbation.hpp>
#include <oremod/telescoping/sums/detail/polytope_sum.hpp>
#include <oremod/telescoping/verify.hpp>

namespace oremod::detail {
namespace {

constexpr long deepest_rim = 30;

Operator at_zero(const Operator& op) {
  Vector coefficients;
  for (const RationalFunction& c : op.coefficients())
    coefficients.push_back(c.substitute(epsilon(), 0));
  return {op.ring(), std::move(coefficients)};
}

class Faces {
 public:
  Faces(const Problem& problem, long limit_order, Threshold& threshold)
      : problem_(problem),
        limit_order_(limit_order),
        threshold_(threshold),
        home_(problem.ranges) {}

  /// Its coefficients are polynomials in ε, and it takes the sum to something that vanishes with ε.
  Operator annihilate() {
    const Term& term = problem_.term;
    const Telescoper telescoper = multi_telescope(term, true);
    const Operator& op = telescoper.op.leaf();
    std::vector<Piece> pieces;
    for (long t = 0; t <= op.order(); ++t) {
      pieces.push_back({op.coefficients()[t].numerator(),
                        term.shift_quotient(term.variables()[0], t) * term.product().rational,
                        moved(home_, 0, t)});
    }
    std::vector<Certificate> certificates;
    for (const Certificate& certificate : telescoper.certificates) {
      const RationalFunction f = certificate.expand();
      const Factored poles = pow(Factored(f.denominator()), -1);
      certificates.emplace_back(f.numerator(), poles);
      pieces.push_back({f.numerator(), term.product().rational * poles, {}});
    }
    if (!verify(term, op, certificates)) throw CheckFailed("a telescoper failed its exact check");
    widen(pieces);
    for (std::size_t i = 1; i <= home_.size(); ++i)
      pieces[op.order() + i].ranges = moved(home_, i, -1);
    for (Piece& piece : pieces) {
      // This raises the threshold past the poles that do not move with ε.
      const Valuation poles(term, piece.factor, problem_.speeds, threshold_);
      piece.pins.resize(home_.size());
      if (!piece.numerator.is_zero()) place(piece);
    }
    return annihilate_faces() * op;
  }

 private:
  /// The sum of numerator·factor times the term's Γ functions and powers.
  struct Piece {
    Polynomial numerator;
    Factored factor;
    std::vector<Range> ranges;
    std::vector<Pin> pins = {};
  };

  /// Where the term vanishes outside a bound, the identity is summed past the certificates' poles.
  void widen(const std::vector<Piece>& pieces) {
    for (std::size_t i = 1; i <= home_.size(); ++i) {
      for (const auto side : {&Range::low, &Range::high}) {
        const Form& bound = *(problem_.ranges[i - 1].*side);
        const long margin = margin_past(bound, i, pieces);
        Piece probe{1, problem_.term.product().rational, problem_.ranges};
        probe.ranges[i - 1] = single_point(bound + margin, side == &Range::low);
        if (last_index_felt(probe) != for_ever) (home_[i - 1].*side)->constant += margin;
      }
    }
  }

  long margin_past(const Form& bound, std::size_t index, const std::vector<Piece>& pieces) const {
    long margin = 1;
    for (const Piece& piece : pieces) {
      if (!piece.ranges.empty())
        margin = std::max(
            {margin,
             piece.ranges[index - 1].low->constant - problem_.ranges[index - 1].low->constant,
             piece.ranges[index - 1].high->constant - problem_.ranges[index - 1].high->constant});
      const Valuation poles(Term({}, problem_.term.variables(), std::nullopt),
                            pow(piece.factor.poles(problem_.term.variables()[index]), -1),
                            problem_.speeds, threshold_);
      for (const Form& pole : poles.forms()) {
        for (const Form& form : {pole, pole.complement()}) {
          if (form.slopes == bound.slopes)
            margin = std::max(margin, form.constant - bound.constant + 1);
        }
      }
    }
    return margin;
  }

  /// The last n at which a piece may have a term that does not vanish with ε.
  long last_index_felt(const Piece& piece) const {
    const Valuation valuation(problem_.term, piece.factor, problem_.speeds, threshold_);
    long last = -1;
    for (std::size_t reversed = 0; reversed < std::size_t{1} << home_.size() && last != for_ever;
         ++reversed) {
      std::vector<Range> ranges = piece.ranges;
      for (std::size_t i = 0; i < ranges.size(); ++i) {
        if ((reversed >> i & 1U) != 0)
          ranges[i] = {ranges[i].high->complement(), ranges[i].low->complement()};
      }
      last = std::max(
          last, last_index_where(region_of(ranges), valuation.forms(), [&](const Signs& positive) {
            return valuation.order(positive) <= limit_order_;
          }));
    }
    return last;
  }

  bool is_negligible(const Piece& piece) {
    const long last = last_index_felt(piece);
    if (last != for_ever) threshold_.raise_to(last + 1);
    return last != for_ever;
  }

  /// Moves a piece's ranges to their home, outermost first, and files what is then on a face. What
  /// stays inside is the two sides of the telescoping identity, which cancel.
  void place(Piece piece) {
    const bool on_face = std::ranges::count(piece.pins, Pin::none) < std::ssize(home_);
    if (on_face && (is_negligible(piece) || keep_rim_only(piece))) return;
    for (std::size_t index = home_.size(); index > 0; --index) {
      if (piece.pins[index - 1] == Pin::none) {
        peel(piece, index, home_[index - 1]);
      } else {
        shift_home(piece, index);
      }
    }
    if (on_face) faces_[piece.pins] += Certificate(piece.numerator, piece.factor);
  }

  /// A certificate's poles often meet a face only near its rim. Then only the rim is placed.
  bool keep_rim_only(Piece piece) {
    for (long depth = 2; depth <= deepest_rim && std::ranges::count(piece.pins, Pin::none) > 0;
         depth += depth / 2) {
      Piece core = piece;
      for (std::size_t i = 0; i < home_.size(); ++i) {
        if (piece.pins[i] == Pin::none)
          core.ranges[i] = {*piece.ranges[i].low + -depth, *piece.ranges[i].high + -depth};
      }
      if (!is_negligible(core)) continue;
      for (std::size_t index = home_.size(); index > 0; --index) {
        if (piece.pins[index - 1] == Pin::none) peel(piece, index, core.ranges[index - 1]);
      }
      return true;
    }
    return false;
  }

  /// Gives one variable another range, and places the points by which the two differ.
  void peel(Piece& piece, std::size_t index, const Range& target) {
    for (const auto side : {&Range::low, &Range::high}) {
      const Form& bound = *(target.*side);
      const long excess = (piece.ranges[index - 1].*side)->constant - bound.constant;
      for (long offset = std::min(0L, excess) + 1; offset <= std::max(0L, excess); ++offset) {
        Piece face = piece;
        face.numerator *= excess > 0 ? 1 : -1;
        face.ranges[index - 1] = single_point(bound + offset, side == &Range::low);
        face.pins[index - 1] = side == &Range::low ? Pin::low : Pin::high;
        place(std::move(face));
      }
    }
    piece.ranges[index - 1] = target;
  }

  void shift_home(Piece& piece, std::size_t index) const {
    const Range& at = piece.ranges[index - 1];
    const Range& home = home_[index - 1];
    const long steps = piece.pins[index - 1] == Pin::low ? home.low->constant - at.low->constant
                                                         : at.high->constant - home.high->constant;
    const Symbol k = problem_.term.variables()[index];
    piece.numerator = piece.numerator.translate(k, steps);
    piece.factor =
        Shift(k)(piece.factor, steps) * pure_part(problem_.term).shift_quotient(k, steps);
    piece.ranges = moved(std::move(piece.ranges), index, steps);
  }

  /// Working without ε is far cheaper, and most edges allow it once their rim is taken off.
  std::optional<Summation> take_limit(const std::vector<Pin>& pins, const Certificate& f,
                                      const Problem& face) {
    const std::size_t index = std::ranges::find(pins, Pin::none) - pins.begin();
    for (long depth = 0; depth <= (index < pins.size() ? deepest_rim : 0); depth += 1 + depth / 2) {
      const Range core{*face.ranges[0].low + -depth, *face.ranges[0].high + -depth};
      std::optional<Summation> limit =
          limit_of(face.term, core, face.speeds[1], limit_order_, threshold_);
      if (!limit) continue;
      std::vector<Range> ranges = home_;
      for (std::size_t i = 0; i < pins.size(); ++i) {
        if (i != index)
          ranges[i] = single_point(*(pins[i] == Pin::low ? home_[i].low : home_[i].high),
                                   pins[i] == Pin::low);
      }
      for (const auto& summand : depth > 0 ? f.summands() : std::vector<Certificate::Summand>()) {
        Piece piece{summand.numerator.numerator(), summand.factor, ranges, pins};
        peel(piece, index + 1, {*home_[index].low + -depth, *home_[index].high + -depth});
      }
      return limit;
    }
    return std::nullopt;
  }

  /// The operator that kills the faces with ε, times one that kills what it leaves of the limits.
  Operator annihilate_faces() {
    std::vector<Summation> limits;
    std::vector<Summation> singles;
    std::vector<Model> models;
    // The largest faces go first, since their rims add to the smaller ones.
    while (!faces_.empty()) {
      const auto node = faces_.extract(std::ranges::max_element(faces_, {}, [](const auto& entry) {
        return std::ranges::count(entry.first, Pin::none);
      }));
      const Problem face = with_one_variable(
          restricted({problem_.term, home_, problem_.speeds}, node.key(), node.mapped()));
      if (face.term.is_zero()) continue;
      if (face.ranges.size() > 1) {
        models.push_back(nested_model(face));
      } else if (std::optional<Summation> limit = take_limit(node.key(), node.mapped(), face)) {
        limits.push_back(std::move(*limit));
      } else {
        singles.push_back(as_single_sum(face));
      }
    }
    std::ranges::move(single_sum_models(singles, false), std::back_inserter(models));
    const Operator with_epsilon =
        kill(models, Operator::one(shift_ring(Shift(problem_.term.variables()[0]))));
    // Each limit is known only up to a constant, so no two may share a module.
    models.clear();
    for (const Summation& limit : limits)
      models.push_back(single_sum_models({limit}, false).front());
    return kill(models, at_zero(with_epsilon)) * with_epsilon;
  }

  /// The annihilator of an operator applied to the models' total.
  Operator kill(const std::vector<Model>& models, const Operator& first) {
    if (models.empty()) return Operator::one(first.ring());
    const Model all = direct_sum(models);
    threshold_.raise_to(all.from);
    return proved_annihilator(first(all.element));
  }

  /// A left multiple of an operator has no pole in ε, and at ε = 0 its poles in n are among the
  /// roots of the operator's leading coefficient.
  Model nested_model(const Problem& face) {
    const Operator op = Faces(face, limit_order_, threshold_).annihilate();
    const Polynomial& leading = op.leading_coefficient().numerator();
    threshold_.pass_roots(leading.coefficient(epsilon(), leading.valuation(epsilon())));
    return model_of({op, 0});
  }

  const Problem& problem_;
  long limit_order_;
  Threshold& threshold_;
  std::vector<Range> home_;
  std::map<std::vector<Pin>, Certificate> faces_;
};

}  // namespace

Model model_of(const Annihilated& annihilated) {
  Threshold threshold(annihilated.op.ring().shift().value(), annihilated.from);
  threshold.pass_roots(annihilated.op.leading_coefficient().numerator());
  const ModuleElement element = generic_solution(annihilated.op);
  return {element, threshold.value(), element};
}

long require_nested_defined(SummandValues& values) {
  const Summation& summation = values.summation();
  const Pattern pattern(summation);
  const long last = last_index_where(
      region_of(summation.ranges), pattern.forms(),
      [&](const Signs& positive) { return pattern.status(positive) == Status::undefined; });
  if (last != for_ever) return last + 1;
  try {
    for (long n = 12; n < 24; ++n) values.visit_live(n, [](const Point&) {});
  } catch (const Undefined& error) {
    throw InputError(
        std::string("the summand is ") + error.what() + ", and such poles meet the range for ever",
        error.place());
  }
  throw Unsupported("cannot decide whether the summand's poles meet the range", summation.place);
}

Annihilated annihilate_nested(const Summation& summation) {
  const Shift n = summation.term.shift(summation.term.variables()[0]);
  if (n.q())
    throw Unsupported(
        "the boundary terms of nested q-sums cannot be accounted for; `telescope` takes their "
        "terms",
        summation.place);
  const long reversal = last_reversal(summation.ranges);
  if (reversal == for_ever) {
    throw Unsupported(
        "the boundary terms cannot be accounted for: an inner range is empty on part of an outer "
        "one; tighten the outer bounds",
        summation.place);
  }
  Threshold threshold(n);
  threshold.raise_to(reversal + 1);
  // Speeds far apart, so that no form with small slopes stands still.
  Point speeds{0, 1};
  while (speeds.size() <= summation.ranges.size()) speeds.push_back(23 * speeds.back() + 6);
  const std::optional<long> order = limit_order(summation, speeds, threshold);
  if (!order) return {Operator::one(shift_ring(n)), threshold.value()};
  const Problem problem{summation.term, summation.ranges, speeds};
  const Operator op = at_zero(Faces(problem, *order, threshold).annihilate());
  const Operator primitive = primitive_part(op);
  threshold.pass_roots((op.leading_coefficient() / primitive.leading_coefficient()).numerator());
  return {primitive, threshold.value()};
}

}  // namespace oremod::detail
