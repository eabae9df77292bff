#include <oremod/ore/modular/detail/survey.hpp>

#include <algorithm>
#include <array>
#include <set>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/modular/detail/interpolation.hpp>

namespace oremod::detail {
namespace {

/// The points base + t·direction, where only some symbols move, and at random speeds.
class Line {
 public:
  Line(const System& system, const std::vector<bool>& moving)
      : system_(system), lanes_(PrimeSupply().next()), field_(lanes_.prime(0)) {
    follows_shift_ = !system.q && moving[0] && std::ranges::count(moving, true) == 1;
    for (const bool moves : moving) {
      base_.push_back(random_source()() % field_.prime());
      direction_.push_back(!moves ? 0 : follows_shift_ ? 1 : random_source()() % field_.prime());
    }
  }

  const PrimeField& field() const { return field_; }

  Words restrict(const Polynomial& p) const {
    RandomPoint point(field_);
    if (base_.size() == 1) return field_.translate(point.restrict(p, system_.symbols[0]), base_[0]);
    Words ts;
    Words values;
    for (Word t = 0; t <= static_cast<Word>(p.total_degree()); ++t) {
      for (std::size_t i = 0; i < base_.size(); ++i)
        point.set(system_.symbols[i], coordinate(i, t));
      ts.push_back(t);
      values.push_back(point.value(p));
    }
    return field_.interpolate(ts, values);
  }

  /// Two random combinations of the relation's coefficients, as polynomials in t. Points are
  /// added until the interpolant stops growing.
  std::array<Words, 2> combinations(const Evaluator& evaluator, std::size_t first_guess) const {
    std::array<LaneVector, 2> values;
    std::array<LaneVector, 2> weights;
    for (LaneVector& each : weights)
      std::generate_n(std::back_inserter(each), system_.order() + 1,
                      [&] { return lanes_.random(); });
    for (std::size_t count = first_guess + 3;; count += count / 3) {
      enforce(degree_limit, count);
      const std::size_t known = values[0].size();
      const std::vector<LaneVector> fresh = evaluator(lanes_, runs(known, count));
      for (std::size_t c = 0; c < 2; ++c) {
        values.at(c).resize(count);
        Lanes* out = &values.at(c)[known];
        for (std::size_t j = 0; j < fresh.size(); ++j)
          lanes_.subtract_multiple(out, out, weights.at(c)[j], fresh[j].data(), count - known);
      }
      if (is_oversampled(values[0])) break;
    }
    const Nodes nodes(lanes_, Lanes{}, nullptr, values[0].size());
    std::array<Words, 2> result;
    const auto interpolate = [&](std::size_t c) {
      nodes.to_newton(values.at(c));
      while (!values.at(c).empty() && values.at(c).back().at[0] == 0) values.at(c).pop_back();
      nodes.to_powers(values.at(c));
      for (const Lanes& coefficient : values.at(c)) result.at(c).push_back(coefficient.at[0]);
      if (result.at(c).empty()) throw Unlucky{};
    };
    if (values[0].size() > 500) {
      parallel_for(2, interpolate);
    } else {
      interpolate(0);
      interpolate(1);
    }
    return result;
  }

 private:
  Word coordinate(std::size_t i, Word t) const {
    return field_.add(base_[i], field_.multiply(t, direction_[i]));
  }

  std::vector<Run> runs(std::size_t from, std::size_t to) const {
    std::vector<Run> result;
    for (std::size_t t = from; t < to; t += result.back().length) {
      Run& run = result.emplace_back(Run{{}, follows_shift_ ? to - from : 1});
      for (std::size_t i = 0; i < base_.size(); ++i)
        run.start.push_back(lanes_.from_word(coordinate(i, t)));
    }
    return result;
  }

  /// Whether the highest difference vanishes. The base is random, so then the degree is lower.
  bool is_oversampled(const LaneVector& values) const {
    // Σ ±C(m,i)·vᵢ by Horner's rule, with the binomial's denominators multiplied through.
    const std::size_t m = values.size() - 1;
    Word total = 0;
    Word falling = 1;
    for (std::size_t i = 0; i <= m; ++i) {
      total = field_.add(field_.multiply(total, i), field_.multiply(falling, values[i].at[0]));
      falling = field_.negate(field_.multiply(falling, m - i));
    }
    return total == 0;
  }

  const System& system_;
  LaneField lanes_;
  PrimeField field_;
  bool follows_shift_;
  Words base_;
  Words direction_;
};

/// The shifts of the factors of the denominators and contents that went into the system.
std::set<Polynomial> suspects(const System& system, const Shift& sigma) {
  std::set<Polynomial> sources{system.connection.denominator};
  for (const ClearedVector& v : system.given) {
    sources.insert(v.denominator);
    std::vector<Polynomial> entries = v.numerators;
    sources.insert(remove_content(entries));
  }
  std::set<Polynomial> factors;
  if (sigma.q()) factors = {sigma.variable(), *sigma.q()};
  for (const Polynomial& source : sources) {
    for (auto& [factor, exponent] : irreducible_factors(source).second)
      factors.insert(std::move(factor));
  }
  std::set<Polynomial> result = factors;
  const auto reach = static_cast<long>(system.reach());
  for (const Polynomial& factor : factors) {
    const long extra = system.symbols.size() == 1 ? 0 : factor.term_count() <= 6 ? reach : 2;
    for (long steps = -extra; sigma.moves(factor) && steps <= reach + extra; ++steps)
      result.insert(sigma.move(factor, steps));
  }
  return result;
}

/// Divides both polynomials by the candidates as often as that is exact, and records it. Each is
/// a random combination and speaks for both, so they share the candidates out.
void divide_out(const std::set<Polynomial>& candidates, const Line& line,
                std::array<Words, 2>& pair, Factored::Factors& found) {
  const PrimeField& field = line.field();
  std::array<Factored::Factors, 2> shares;
  std::array<std::vector<Words>, 2> divisors;
  parallel_for(2, [&](std::size_t c) {
    std::size_t index = 0;
    for (const Polynomial& factor : candidates) {
      Words divisor = index++ % 2 == c ? line.restrict(factor) : Words();
      if (divisor.size() <= 1) continue;
      divisor = field.scale(divisor, field.inverse(divisor.back()));
      for (auto step = field.divide(pair[c], divisor); step.second.empty();
           step = field.divide(pair[c], divisor)) {
        pair[c] = std::move(step.first);
        divisors[c].push_back(divisor);
        ++shares[c][factor];
      }
    }
  });
  parallel_for(2, [&](std::size_t c) {
    std::vector<Words>& tree = divisors[1 - c];
    for (std::size_t i = 0; i + 1 < tree.size(); i += 2)
      tree.push_back(field.multiply(tree[i], tree[i + 1]));
    if (!tree.empty()) pair[c] = field.divide(pair[c], tree.back()).first;
  });
  for (const Factored::Factors& share : shares) {
    for (const auto& [factor, times] : share) found[factor] += times;
  }
}

/// Candidates for the linear factors in one symbol each, from a polynomial on the line.
std::set<Polynomial> rational_factors(const Words& f, const Line& line,
                                      const std::vector<Symbol>& symbols) {
  std::set<Polynomial> result;
  for (const Word t : line.field().roots(f)) {
    for (const Symbol x : symbols) {
      const auto root =
          line.field().small_fraction(line.field().evaluate(line.restrict(x), t), 1L << 14);
      if (root) result.insert(Polynomial(x) * root->get_den() - root->get_num());
    }
  }
  return result;
}

std::size_t first_guess(const System& system) {
  long given = 0;
  for (const ClearedVector& v : system.given) {
    for (const Polynomial& p : v.numerators) given = std::max(given, p.total_degree());
  }
  const std::size_t r = system.order();
  return 16 +
         (r * given + r * r * system.stride * system.connection.denominator.total_degree()) / 2;
}

}  // namespace

Shape survey(System& system, const Shift& sigma) {
  const std::size_t count = system.symbols.size();
  system.extraneous.clear();
  const Line line(system, std::vector<bool>(count, true));
  std::array<Words, 2> pair = line.combinations(Evaluator(system), first_guess(system));
  Factored::Factors found;
  divide_out(suspects(system, sigma), line, pair, found);
  const Words common = line.field().gcd(pair[0], pair[1]);
  const std::size_t unexplained = pair[0].size() - (common.size() - 1);
  divide_out(rational_factors(common, line, system.symbols), line, pair, found);
  system.extraneous = std::move(found);

  const long total = std::ssize(pair[0]) - 1;
  Shape shape{{total}, total, 0, pair[0].size() == unexplained};
  if (count == 1) return shape;
  const Evaluator evaluator(system);
  std::vector<long> degrees(count == 2 ? count : count + 1);
  parallel_for(degrees.size(), [&](std::size_t i) {
    std::vector<bool> moving(count, i == count);
    moving[i % count] = i < count;
    degrees[i] = std::ssize(Line(system, moving).combinations(evaluator, total / 2)[0]) - 1;
  });
  shape.parameter_degree = degrees.back();
  degrees.resize(count);
  shape.degrees = std::move(degrees);
  return shape;
}

}  // namespace oremod::detail
