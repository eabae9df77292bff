#include <oremod/telescoping/sums/detail/summand_values.hpp>

#include <algorithm>

#include <oremod/modules/summands/certificate.hpp>
#include <oremod/modules/summands/detail/product.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod::detail {
namespace {

std::string point_text(const std::vector<Symbol>& variables, const Point& point) {
  std::string text = variables[0].name() + " = " + std::to_string(point[0]);
  for (std::size_t i = variables.size() - 1; i > 0; --i) {
    if (!variables[i].name().starts_with('<'))
      text += ", " + variables[i].name() + " = " + std::to_string(point[i]);
  }
  return text;
}

/// The last integer at which the form is positive, or the first if it rises.
long edge_of(const Form& form, Point& point, std::size_t index) {
  point[index] = 0;
  const Rational root = fraction(1 - form(point), form.slopes[index]);
  return (form.slopes[index] > 0 ? round_up(root) : round_down(root)).get_si();
}

}  // namespace

SummandValues::SummandValues(Summation summation)
    : summation_(std::move(summation)), powers_(summation_.term.product().powers) {
  if (summation_.term.is_zero()) return;
  for (const Gamma& gamma : summation_.term.product().gammas) {
    const auto split = split_argument(gamma.argument, summation_.term.variables());
    auto home = std::ranges::find_if(ladders_, [&](const Ladder& ladder) {
      return ladder.base.step == gamma.step && ladder.base.scale == gamma.scale &&
             (split.second - ladder.base.argument).as_integer();
    });
    if (home == ladders_.end())
      home = ladders_.insert(home, Ladder{Gamma{split.second, 1, gamma.scale, gamma.step}});
    home->net_exponent += gamma.exponent;
    const long gap = enforce(index_limit, *(split.second - home->base.argument).as_integer());
    rungs_.push_back(
        {static_cast<std::size_t>(home - ladders_.begin()), split.first + gap, gamma.exponent});
  }
  find_unit();
}

void SummandValues::find_unit() {
  for (const auto& [base, first, values, exponent] : ladders_) {
    if (exponent == 0 || (base.step == 0 && base.argument.is_one())) continue;
    if (base.step != 0)
      throw Unsupported("the values of this q-term are not rational functions", summation_.place);
    unit_ *= pow(RationalFunction(Symbol("gamma(" + base.argument.to_string() + ")")), exponent);
  }
  for (auto& [base, exponent] : powers_) {
    RationalFunction at_origin = exponent;
    for (const Symbol x : summation_.term.variables()) at_origin = at_origin.substitute(x, 0);
    if (collapse({{}, {}, {{base, at_origin}}}, summation_.term.q())) continue;
    const RationalFunction rest = split_argument(at_origin, {}).second;
    unit_ *= Symbol("(" + as_atom(base.to_string()) + "^" + as_atom(rest.to_string()) + ")");
    exponent -= rest;
  }
}

const Factored& SummandValues::climb(Ladder& ladder, long offset) const {
  const auto rung = [&](long at) {
    checkpoint();
    return detail::ladder({ladder.base.argument + at, 1, ladder.base.scale, ladder.base.step}, 1,
                          summation_.term.q());
  };
  enforce(argument_limit, offset);
  while (offset < ladder.first)
    ladder.values.push_front(ladder.values.front() / rung(--ladder.first));
  for (long last = ladder.first + std::ssize(ladder.values) - 1; last < offset; ++last)
    ladder.values.push_back(ladder.values.back() * rung(last));
  return ladder.values[offset - ladder.first];
}

Factored SummandValues::pure_at(const Point& point) {
  Product powers;
  for (auto [base, exponent] : powers_) {
    for (std::size_t i = 0; i < point.size(); ++i)
      exponent = exponent.substitute(summation_.term.variables()[i], point[i]);
    powers.powers.emplace(base, std::move(exponent));
  }
  Factored result = collapse(powers, summation_.term.q()).value();
  for (const auto& [index, offset, exponent] : rungs_)
    result *= pow(climb(ladders_[index], offset(point)), exponent);
  return result;
}

RationalFunction SummandValues::substituted(RationalFunction f, const Point& point) const {
  for (std::size_t i = 0; i < point.size(); ++i)
    f = summation_.term.shift(summation_.term.variables()[i]).at(f, point[i]);
  return f;
}

std::optional<Factored> SummandValues::rational_at(const Factored& f, const Point& point) {
  const auto factored = [&](const Polynomial& p) {
    if (p.is_constant()) return Factored(p);
    const auto [entry, is_new] = factorizations_.try_emplace(p);
    if (is_new) entry->second = Factored(p);
    return entry->second;
  };
  Factored result(f.constant());
  for (const auto& [factor, exponent] : f.factors()) {
    const RationalFunction value = substituted(factor, point);
    if (value.is_zero() && exponent < 0) return std::nullopt;
    result *= pow(factored(value.numerator()) / factored(value.denominator()), exponent);
  }
  return result;
}

bool SummandValues::is_live(const Point& point) const {
  const Status status = summation_.status([&](const Form& form) { return form(point) > 0; });
  if (status == Status::undefined ||
      std::ranges::any_of(summation_.denominators,
                          [&](const Polynomial& p) { return substituted(p, point).is_zero(); })) {
    throw Undefined("undefined at " + point_text(summation_.term.variables(), point),
                    summation_.place);
  }
  return status == Status::live && !summation_.term.is_zero();
}

// An infinite bound moves in to just past the last place where anything changes.
std::pair<long, long> SummandValues::limits(Point& point, std::size_t index) const {
  const Range& range = summation_.ranges[index - 1];
  std::pair<long, long> result{range.low ? edge_of(*range.low, point, index) : 0,
                               range.high ? edge_of(*range.high, point, index) : 0};
  if (range.low && range.high) return result;
  std::vector<Form> forms = summation_.forms();
  for (const Polynomial& prime : summation_.denominators) {
    if (const auto form = pole_form(prime, summation_.term)) forms.push_back(*form);
  }
  for (const Form& form : forms) {
    if (form.slopes[index] == 0) continue;
    if (!range.low) result.first = std::min(result.first, edge_of(form, point, index) - 2);
    if (!range.high) result.second = std::max(result.second, edge_of(form, point, index) + 2);
  }
  for (const auto& [bound, end] :
       {std::pair(range.low, result.first), std::pair(range.high, result.second)}) {
    point[index] = end;
    if (bound || !is_live(point)) continue;
    throw InfiniteSupport("the sum has infinitely many terms that are not 0, at " +
                              point_text({summation_.term.variables()[0]}, point),
                          summation_.place);
  }
  return result;
}

void SummandValues::walk(Point& point, std::size_t index,
                         const std::function<void(const Point&)>& visit) {
  if (index == 0) {
    checkpoint();
    if (is_live(point)) visit(point);
    return;
  }
  const auto [first, last] = limits(point, index);
  enforce(summand_limit, visited_ += std::max(0L, last - first + 1));
  for (point[index] = first; point[index] <= last; ++point[index]) walk(point, index - 1, visit);
}

void SummandValues::visit_live(long n, const std::function<void(const Point&)>& visit) {
  Point point(summation_.term.variables().size());
  point[0] = n;
  visited_ = 0;
  walk(point, point.size() - 1, visit);
}

RationalFunction SummandValues::total(long n) {
  Rational numbers;
  Certificate others;
  visit_live(n, [&](const Point& point) {
    const Factored value =
        rational_at(summation_.term.product().rational, point).value() * pure_at(point);
    if (value.factors().empty()) {
      numbers += value.constant();
    } else {
      others += Certificate(1, value);
    }
  });
  return others.expand() + numbers;
}

}  // namespace oremod::detail
