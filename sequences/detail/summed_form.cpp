// Variation of constants: a = h·(c + Σ right(j)/h(j+1)), with each sum done as far as it can be.

#include <set>

#include <oremod/factor/solutions.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/normal_form.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/sequences/detail/forms.hpp>

namespace oremod::detail {
namespace {

/// harmonic(stride·n, order).
struct Harmonic {
  long stride;
  long order;

  auto operator<=>(const Harmonic& other) const = default;

  RationalFunction difference(Symbol n) const {
    RationalFunction total;
    for (long i = 1; i <= stride; ++i) total += pow(RationalFunction(n) * stride + i, -order);
    return total;
  }

  Special special(Symbol n) const {
    return {"harmonic(" + (Polynomial(n) * stride).to_string() +
                (order > 1 ? "," + std::to_string(order) : "") + ")",
            [*this](long index) {
              RationalFunction total;
              for (long j = 1; j <= stride * index; ++j) total += pow(RationalFunction(j), -order);
              return total;
            }};
  }
};

/// Those whose differences could cancel the poles of a function.
std::set<Harmonic> harmonics_for(const Factored& f, Symbol n) {
  std::set<Harmonic> result;
  for (const auto& [prime, exponent] : f.factors()) {
    if (prime.symbols() != std::vector{n} || prime.degree(n) > 1) continue;
    const long slope = enforce(slope_limit, prime.leading_integer());
    for (long stride = 1; stride <= slope; ++stride) {
      for (long order = 1; order <= -exponent && slope % stride == 0; ++order)
        result.insert({stride, order});
    }
  }
  return result;
}

AnchoredTerm product_of(const AnchoredTerm& a, const AnchoredTerm& b, const Shift& sigma) {
  const long index = std::max(a.index, b.index);
  return {a.quotient * b.quotient, index, a.at(index, sigma) * b.at(index, sigma)};
}

/// Adds h·Σ s, if that sum is a term plus harmonic numbers.
bool add_closed_sum(ClosedForm& form, const AnchoredTerm& h, AnchoredTerm s, const Shift& sigma) {
  Vector right_sides;
  std::set<Harmonic> harmonics;
  const std::optional<Factored> rational = shift_antiquotient(s.quotient, sigma);
  if (rational) {
    if (!sigma.q()) harmonics = harmonics_for(*rational, sigma.index());
    s = s.times(pow(*rational, -1).expand(), sigma);
  }
  for (const Harmonic& each : harmonics) right_sides.push_back(each.difference(sigma.index()));
  right_sides.push_back(rational.value_or(Factored()).expand());
  const auto found =
      rational_solutions(Operator(shift_ring(sigma), {-1, s.quotient.expand()}), right_sides);
  if (found.empty() || found.back().constants.back().is_zero()) return false;
  const auto& [constants, y] = found.back();
  const AnchoredTerm term = product_of(h, s, sigma);
  if (!y.is_zero()) form.add(term.times(y / constants.back(), sigma));
  auto constant = constants.begin();
  for (const Harmonic& each : harmonics) {
    if (!constant->is_zero())
      form.add(term.times(-*constant / constants.back(), sigma), each.special(sigma.index()));
    ++constant;
  }
  return true;
}

/// Adds h·Σ s(j−1)·special(j−1) over j ≤ n, from as low a j as its text allows.
bool add_open_sum(ClosedForm& form, const AnchoredTerm& h, const AnchoredTerm& s,
                  const Special& special, Symbol j, long first, const Shift& sigma) {
  const AnchoredTerm late{sigma(s.quotient, -1), s.index + 1, s.value};
  long low = special.text.empty() ? 0 : first + 1;
  std::optional<AnchoredTerm::Written> written;
  while (low <= late.index && !(written = late.write(low, sigma))) ++low;
  if (!written) return false;
  const std::string& n = sigma.index().name();
  const RationalFunction scale = written->text.rational.constant();
  written->text.rational /= Factored(scale);
  if (!special.text.empty()) {
    written->text.functions[substituted(Expression::parse(special.text),
                                        {{n, expression_of(Polynomial(j) - 1, {})}})
                                .to_string()] = 1;
  }
  const Expression summand = substituted(Expression::parse(written->text.to_string(sigma.index())),
                                         {{n, make_symbol(j.name(), {})}});
  form.from = std::max(form.from, late.index);
  // Each outer sum asks for every partial sum again.
  const auto totals = std::make_shared<Vector>(1);
  form.add(
      h.times(scale, sigma),
      {"sum(" + summand.to_string() + "," + j.name() + "," + std::to_string(low) + "," + n + ")",
       [=, values = written->values](long last) {
         const long count = std::max(0L, last - low + 1);
         for (long i = low + std::ssize(*totals) - 1; i <= last; ++i)
           totals->push_back(totals->back() + values(i) * special.at(i - 1) / scale);
         return (*totals)[count];
       }});
  return true;
}

}  // namespace

std::optional<ClosedForm> summed_form(const Sequence& sequence, const Factored& quotient,
                                      const ClosedForm& right, Symbol variable, long first) {
  const Shift& sigma = sequence.shift();
  const AnchoredTerm h = AnchoredTerm::unit(quotient, right.from, sigma);
  const AnchoredTerm over_next{pow(sigma(quotient), -1), h.index,
                               h.at(h.index + 1, sigma).inverse()};
  ClosedForm form{.from = h.index};
  for (const auto& [term, special] : right.parts) {
    const AnchoredTerm s = product_of(term, over_next, sigma);
    form.from = std::max(form.from, s.index);
    if (!(special.text.empty() && add_closed_sum(form, h, s, sigma)) &&
        !add_open_sum(form, h, s, special, variable, first, sigma))
      return std::nullopt;
  }
  // Terms that are rational multiples of h join its constant.
  RationalFunction multiple =
      (sequence(form.from) - form.at(form.from, sigma)) / h.at(form.from, sigma);
  for (auto part = form.parts.begin(); part != form.parts.end();) {
    const auto ratio = part->special.text.empty()
                           ? shift_antiquotient(part->term.quotient / quotient, sigma)
                           : std::nullopt;
    if (!ratio) {
      ++part;
      continue;
    }
    const AnchoredTerm similar = h.times(ratio->expand(), sigma);
    form.from = std::max(form.from, similar.index);
    multiple += ratio->expand() * part->term.at(form.from, sigma) / similar.at(form.from, sigma);
    part = form.parts.erase(part);
  }
  if (!multiple.is_zero()) form.add(h.times(multiple, sigma));
  return form;
}

}  // namespace oremod::detail
