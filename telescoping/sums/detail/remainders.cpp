#include <oremod/telescoping/sums/detail/remainders.hpp>

#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/sequences/closed_form.hpp>
#include <oremod/sequences/detail/forms.hpp>
#include <oremod/sequences/detail/solved.hpp>
#include <oremod/sequences/detail/values.hpp>
#include <oremod/sequences/minimal.hpp>
#include <oremod/telescoping/sums/detail/constant_sums.hpp>

namespace oremod::detail {
namespace {

bool ends_positive(const RationalFunction& ratio) {
  return !holds_constant(ratio) && ratio.numerator().leading_integer() > 0;
}

/// Whether u tends to 0, by the exact sum of its differences w.
bool tends_to_zero(const Sequence& u, const Sequence& w, const Names& names) {
  const std::optional<Expression> form = closed_form(w);
  if (!form) return false;
  const Expression rest = make_sum("sum", *form,
                                   {make_symbol(w.shift().index().name(), {}),
                                    make_number(w.valid_from(), {}), make_symbol("infinity", {})},
                                   {});
  try {
    return vanishes(u(w.valid_from()) + constant_value(rest, names, {}, std::nullopt)) ==
           Truth::yes;
  } catch (const Unsupported&) {
    return false;
  }
}

struct Remainder {
  /// Of h, which is 1 at `from`.
  RationalFunction ratio;
  long from;
  Sequence w;
};

std::optional<Remainder> remainder_in(const Sequence& terms, const Names& names) {
  if (!constants_in(terms.op().coefficients()).empty() || terms.op().order() < 2)
    return std::nullopt;
  const Shift& sigma = terms.shift();
  const Ring& ring = terms.op().ring();
  for (const auto& [quotient, multiples] : Solved::of(terms).solutions()) {
    for (const RationalFunction& y : multiples) {
      const Factored ratio = quotient * sigma(Factored(y)) / Factored(y);
      if (ratio.degree(sigma.variable()) < 0) continue;
      const long from = AnchoredTerm::unit(ratio, regular_from(terms), sigma).index;
      const Sequence u = terms * Sequence(Operator(ring, {-1, ratio.expand()}), from, from,
                                          [](long /*k*/) { return 1; });
      const Sequence w = minimal(Operator(ring, {-1, 1}) * u).sequence;
      if (tends_to_zero(u, w, names)) return Remainder{ratio.expand(), from, w};
    }
  }
  return std::nullopt;
}

// With H the partial sums of h, the sum is that of −w·H. If H is monotone and that converges, H
// times the remainder tends to 0 by Abel's inequality.
Sequence by_parts(const Sequence& terms, const Remainder& own) {
  const Shift& sigma = terms.shift();
  const Ring& ring = terms.op().ring();
  const Sequence partial_sums(Operator(ring, {-sigma(own.ratio), 1}) * Operator(ring, {-1, 1}),
                              own.from, own.from, [&](long k) {
                                return k == own.from ? RationalFunction(1)
                                                     : 1 + sigma.at(own.ratio, own.from);
                              });
  const Sequence product = minimal(own.w * partial_sums).sequence;
  return {product.op(), product.valid_from(), 0,
          [&](long k) { return k < own.from ? terms(k) : -product(k); }};
}

/// Whether |h| does not rise, so that the terms tend to 0.
bool is_bounded(const RationalFunction& ratio) {
  const RationalFunction gap = 1 - ratio * ratio;
  return gap.is_zero() || ends_positive(gap);
}

Series series_within(const Sequence& terms, const Names& names, long steps) {
  try {
    return Series(terms);
  } catch (const Divergent&) {
    throw;
  } catch (const Unsupported& undecided) {
    const std::optional<Remainder> own = steps > 0 ? remainder_in(terms, names) : std::nullopt;
    if (!own) throw;
    try {
      if (ends_positive(own->ratio)) return series_within(by_parts(terms, *own), names, steps - 1);
    } catch (const Divergent&) {
      // Series of terms with one sign diverge together.
      const Vector& c = own->w.op().coefficients();
      if (c.size() == 2 && ends_positive(-c[0] / c[1])) throw;
    }
    if (!is_bounded(own->ratio)) throw Unsupported(undecided);
    return series_within(minimal(terms.section(2, 0) + terms.section(2, 1)).sequence, names,
                         steps - 1);
  }
}

}  // namespace

Series series_of(const Sequence& terms, const Names& names) {
  constexpr long most_steps = 3;
  return series_within(terms, names, most_steps);
}

}  // namespace oremod::detail
