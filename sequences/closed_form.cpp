#include <oremod/sequences/closed_form.hpp>

#include <numeric>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/factor/detail/newton_polygon.hpp>
#include <oremod/modules/functions/detail/pieces.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/detail/univariate.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/sequences/detail/constant_sequences.hpp>
#include <oremod/sequences/detail/forms.hpp>
#include <oremod/sequences/detail/solved.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/sequences/minimal.hpp>

namespace oremod::detail {
namespace {

constexpr long most_period = 12;

/// The forms that the growth of an operator's solutions leaves possible.
struct Prospects {
  std::vector<QuadraticBasis> bases = {};
  /// Whether those and the rational growth rates are all that there are.
  bool is_split = true;
  /// A power of each rate that is rational; 0 if there is none.
  long period = 1;
};

Prospects prospects_of(const Operator& op) {
  Prospects result;
  const Symbol x = shift_of(op).variable();
  const std::vector<GrowthRate> rates = growth_rates(op);
  for (const auto& [slope, f, multiplicity] : rates) {
    long power = 1;
    while (power <= most_period && remainder(pow(Polynomial(x), power), f, x).contains(x)) ++power;
    const bool is_periodic = power <= most_period;
    result.period = is_periodic ? std::lcm(result.period, power * slope.get_den().get_si()) : 0;
    if (slope.get_den() > 1 || f.degree(x) > (is_periodic || f.symbols().size() > 1 ? 1 : 2)) {
      result.is_split = false;
    } else if (f.degree(x) == 2) {
      const Integer top = f.leading_integer();
      result.bases.push_back(
          QuadraticBasis::of(fraction(-f.coefficient(x, 1).leading_integer(), top),
                             fraction(f.coefficient(x, 0).leading_integer(), top)));
    }
  }
  // Rates whose powers differ only in sign need twice the period.
  std::vector<RationalFunction> powers;
  for (const GrowthRate& rate : result.period > 0 ? rates : std::vector<GrowthRate>()) {
    powers.push_back(remainder(pow(Polynomial(x), result.period / rate.slope.get_den().get_si()),
                               rate.polynomial, x));
    if (std::ranges::count(powers, -powers.back()) == 0) continue;
    result.period *= 2;
    break;
  }
  return result;
}

/// Splits off a right factor of order 1, and sums the form of what it leaves.
std::optional<ClosedForm> nested_form(const Sequence& a, std::vector<Symbol> taken, long first) {
  const Shift& sigma = a.shift();
  const auto bases = sigma.q() ? std::vector<QuadraticBasis>() : prospects_of(a.op()).bases;
  if (auto form = direct_form(a, bases)) return form;
  const std::vector<HypergeometricSolutions>& found = Solved::of(a).solutions();
  if (found.empty()) return std::nullopt;
  const Factored y(found[0].multiples[0]);
  const Factored quotient = found[0].quotient * sigma(y) / y;
  const Operator factor(a.op().ring(), {-quotient.expand(), 1});
  const Operator rest = right_divide(a.op(), factor).quotient;
  Threshold threshold(sigma, AnchoredTerm::unit(quotient, regular_from(a), sigma).index);
  threshold.pass_poles(rest.coefficients());
  const Sequence right(rest, threshold.value(), threshold.value(),
                       [&](long n) { return apply_at(factor, a, n); });
  Symbol j("j");
  for (int i = 1; std::ranges::count(taken, j) > 0; ++i) j = Symbol("j" + std::to_string(i));
  taken.push_back(j);
  const std::optional<ClosedForm> inner = nested_form(right, taken, first);
  return inner ? summed_form(a, quotient, *inner, j, first) : std::nullopt;
}

std::optional<std::string> nested_text(const Sequence& a, long first) {
  std::vector<Symbol> taken = parameters_of(defining_data(a), a.shift());
  taken.push_back(a.shift().index());
  const Solved& solved = Solved::of(a);
  if (a.op().order() > 1 &&
      (!solved.is_affordable() || (!a.shift().q() && !prospects_of(a.op()).is_split)))
    return std::nullopt;
  const auto form = solved.is_small() ? nested_form(a, taken, first) : direct_form(a);
  return form ? form->write(a, a.shift(), first) : std::nullopt;
}

/// Each class's form has a value on the other classes too, where it is multiplied by 0.
std::optional<std::string> text_by_classes(const Sequence& a, long period) {
  const Symbol n = a.shift().index();
  const auto over_period = [&](long offset, const char* sign) {
    return as_atom((Polynomial(n) + offset).to_string()) + sign + std::to_string(period);
  };
  std::vector<std::string> summands;
  for (long residue = 0; residue < period; ++residue) {
    const Sequence part = minimal(a.section(period, residue)).sequence;
    const long offset = a.valid_from() / period < part.start() ? period - 1 - residue : 0;
    const auto text = nested_text(part, (a.valid_from() + offset) / period);
    if (!text || text->find("sum(") != std::string::npos) return std::nullopt;
    if (*text == "0") continue;
    const Expression index = Expression::parse("floor(" + over_period(offset, "/") + ")");
    const auto modulo = [&](long shift) {
      return "mod(" + (Polynomial(n) + shift).to_string() + "," + std::to_string(period) + ")";
    };
    summands.push_back(
        multiple_text(substituted(Expression::parse(*text), {{n.name(), index}}).to_string(),
                      period == 2 ? modulo(1 - residue) : "binomial(0," + modulo(-residue) + ")"));
  }
  return sum_text(summands);
}

std::optional<std::string> form_text(const Sequence& a, long first) {
  std::optional<std::string> text;
  try {
    text = nested_text(a, first);
    const bool may_have_classes =
        !a.shift().q() && a.op().order() > 1 && Solved::of(a).is_small() && first == a.valid_from();
    if (may_have_classes && (!text || text->find("sum(") != std::string::npos)) {
      const long period = prospects_of(a.op()).period;
      if (period > 1 && period <= most_period) {
        if (auto by_classes = text_by_classes(a, period)) text = by_classes;
      }
    }
  } catch (const LimitExceeded&) {
    report("the search for a closed form has passed its limit");
  }
  return text;
}

/// Whether a family's closed form has a value at the constants, wherever the sequence needs one.
bool is_regular_at_constants(const Expression& form, const Sequence& a) {
  Cell cell{{a.shift().index()}, Region().with(Form::variable(0) + -a.valid_from()), {}};
  try {
    const Names names;
    return read_pieces(form, cell, a.shift().q(), names).holes.empty();
  } catch (const Unsupported&) {
    return false;
  } catch (const InputError&) {
    return false;
  }
}

std::optional<Expression> form_with_constants(const Sequence& a) {
  const Sequence family = generic_family(a);
  const std::optional<std::string> text = form_text(family, a.valid_from());
  if (!text) return std::nullopt;
  const Expression form = Expression::parse(*text);
  if (!are_generic(a.op().coefficients()) && !is_regular_at_constants(form, a)) return std::nullopt;
  try {
    return with_constants_back(form, a.shift());
  } catch (const Undefined&) {
    return std::nullopt;
  }
}

}  // namespace
}  // namespace oremod::detail

namespace oremod {

std::optional<Expression> closed_form(const Sequence& sequence) {
  if (detail::has_constants(sequence)) return detail::form_with_constants(sequence);
  const std::optional<std::string> text = detail::form_text(sequence, sequence.valid_from());
  return text ? std::optional(Expression::parse(*text)) : std::nullopt;
}

}  // namespace oremod
