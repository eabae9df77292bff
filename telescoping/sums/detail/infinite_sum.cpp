#include <oremod/telescoping/sums/detail/infinite_sum.hpp>

#include <oremod/modules/summands/detail/values.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod::detail {
namespace {

constexpr unsigned long places = 30;

/// Of a product of Γ functions and powers. Nothing for any other product.
std::optional<RationalFunction> ratio_of(const AtomProduct& product, std::size_t t, Atoms& atoms) {
  const AtomProduct inner = atoms.split(product, t).second;
  const Germ& next = atoms.at(inner, Atoms::step(t));
  if (!atoms.is_hypergeometric(inner) || next.terms.size() != 1 ||
      next.terms.begin()->first != inner)
    return std::nullopt;
  return next.terms.begin()->second;
}

/// For all x ≥ at ≥ 1, |p(x)|/x^degree lies within this of the leading coefficient's magnitude.
Rational lower_terms(const Polynomial& p, Symbol x, long at) {
  Rational total;
  const std::vector<Polynomial> c = p.coefficients(x);
  for (std::size_t i = 0; i + 1 < c.size(); ++i) total = (total + abs(c[i].leading_integer())) / at;
  return total;
}

std::string decimal(const Integer& scaled) {
  std::string digits = Integer(abs(scaled)).get_str();
  digits.insert(0, places + 1 - std::min<std::size_t>(digits.size(), places + 1), '0');
  return (scaled < 0 ? "-" : "") + digits.insert(digits.size() - places, ".");
}

}  // namespace

void require_convergence(const Germ& summand, std::size_t t, Atoms& atoms) {
  const auto refuse = [](const std::string& cause) {
    return InfiniteSupport("the sum has infinitely many terms that are not 0, and " + cause +
                           "; --formal takes it as convergent");
  };
  const Symbol x = atoms.shift(t).variable();
  for (const auto& term : summand.terms) {
    const std::optional<RationalFunction> ratio = ratio_of(term.first, t, atoms);
    if (!ratio)
      throw InfiniteSupport(
          "the sum has infinitely many terms that are not 0, and they have no ratio");
    if (atoms.shift(t).q())
      throw refuse("whether it converges depends on the size of " + atoms.shift(t).q()->name());
    const long rise = ratio->numerator().degree(x) - ratio->denominator().degree(x);
    if (rise < 0) continue;
    const RationalFunction limit(ratio->numerator().leading_coefficient(x),
                                 ratio->denominator().leading_coefficient(x));
    if (rise > 0) throw refuse("it diverges: the ratio of its terms grows without bound");
    if (!limit.as_rational())
      throw refuse("whether it converges depends on the size of " + limit.symbols().front().name());
    if (abs(*limit.as_rational()) > 1)
      throw refuse("it diverges: the ratio of its terms tends to " + limit.to_string());
    if (abs(*limit.as_rational()) == 1)
      throw refuse("their ratio tends to " + limit.to_string() +
                   ", which does not show that it converges");
  }
}

InfiniteSum::InfiniteSum(const Germ& summand, long first, Atoms& atoms)
    : k_(Symbol("k")), first_(first) {
  const auto& [product, coefficient] = *summand.terms.begin();
  const std::optional<RationalFunction> ratio = ratio_of(product, 0, atoms);
  if (!ratio || summand.terms.size() > 1)
    throw InfiniteSupport("the terms of this infinite sum have no ratio");
  const Shift& own = atoms.shift(0);
  std::string text = multiple_text(readable(coefficient), as_atom(atoms.text_of(product)));
  std::string name = "k";
  while (ratio->contains(Symbol(name)) || coefficient.contains(Symbol(name))) name += "0";
  for (std::size_t at = 0; (at = text.find(own.index().name())) != std::string::npos;)
    text.replace(at, own.index().name().size(), name);
  k_ = Shift(Symbol(name), own.q());
  term_ = Expression::parse(text);
  ratio_ = (*ratio * own(coefficient) / coefficient).substitute(own.variable(), k_.variable());
}

Symbol InfiniteSum::symbol() const {
  return Symbol("sum(" + term_.to_string() + "," + k_.index().name() + "," +
                std::to_string(first_) + ",infinity)");
}

// With the ratio z·(k+a)/(k+b) or z/(k+b), and b an integer, the series is one of the three from
// k = 1 − b on, so the terms before `first` are taken off.
std::optional<RationalFunction> InfiniteSum::closed_form() const {
  const Symbol k = k_.variable();
  const Polynomial& top = ratio_.numerator();
  const Polynomial& bottom = ratio_.denominator();
  if (k_.q() || top.degree(k) > 1 || bottom.degree(k) != 1) return std::nullopt;
  const RationalFunction z(top.leading_coefficient(k), bottom.coefficient(k, 1));
  const auto b = RationalFunction(bottom.coefficient(k, 0), bottom.coefficient(k, 1)).as_integer();
  if (!b || !within(distance_limit, *b) || first_ < 1 - *b) return std::nullopt;
  long start = 1 - b->get_si();
  RationalFunction whole = Symbol("exp(" + z.to_string() + ")");
  if (top.contains(k)) {
    const RationalFunction a =
        RationalFunction(top.coefficient(k, 0), top.coefficient(k, 1)) + start;
    if (a.is_zero() && first_ > start++) {
      whole = Symbol("log(" + (1 - z).inverse().to_string() + ")") / z;
    } else if (a.as_integer() || (1 - z).is_zero()) {
      return std::nullopt;
    } else {
      whole = general_power(Value::of(1 - z), Value::of(-a), std::nullopt).expand();
    }
  }
  RationalFunction term = 1;
  for (long i = start; i < first_; term *= k_.at(ratio_, i++)) whole -= term;
  return whole / term * Values(term_, {k_.index()}, Names())({first_});
}

std::optional<std::pair<std::string, std::string>> InfiniteSum::enclosure() const {
  const Symbol k = k_.variable();
  const std::optional<Rational> first =
      Values(term_, {k_.index()}, Names(), k_.q())({first_}).as_rational();
  if (!first || k_.q() || ratio_.symbols().size() > (ratio_.contains(k) ? 1U : 0U) ||
      ratio_.numerator().degree(k) > ratio_.denominator().degree(k))
    return std::nullopt;
  Integer unit;
  mpz_ui_pow_ui(unit.get_mpz_t(), 10, places);
  Rational total;
  Rational term = *first;
  for (long i = first_; within(index_limit, (i - first_) / 4);
       total += term, term *= *k_.at(ratio_, i++).as_rational()) {
    checkpoint();
    if (i < 1) continue;
    Rational below =
        abs(ratio_.denominator().leading_integer()) - lower_terms(ratio_.denominator(), k, i);
    const Rational above =
        abs(ratio_.numerator().leading_integer()) + lower_terms(ratio_.numerator(), k, i);
    for (long d = ratio_.numerator().degree(k); d < ratio_.denominator().degree(k); ++d) below *= i;
    if (below <= above) continue;
    const Rational tail = abs(term) * below / (below - above);
    if (tail * unit < 1)
      return std::pair(decimal(round_down((total - tail) * unit)),
                       decimal(round_up((total + tail) * unit)));
  }
  return std::nullopt;
}

}  // namespace oremod::detail
