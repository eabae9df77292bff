#include <oremod/sequences/guess.hpp>

#include <algorithm>
#include <span>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/detail/indicial.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/modular/detail/guesser.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod {
namespace {

using detail::Words;

/// Fewer confirmations than this are no evidence.
constexpr long least_spare = 4;
constexpr detail::Limit guess_limit{"the number of terms that a guess is fitted to", 4'000};
constexpr detail::Limit guess_order_limit{"the order of a guess", 64};

std::vector<Words> residues_of(const Terms& terms, std::size_t count, detail::RandomPoint& point) {
  const detail::PrimeField& field = point.field();
  std::vector<Words> rows;
  for (const Rational& value : std::span(terms.values).first(count))
    rows.push_back({field.divide(field.reduce(value.get_num()), field.reduce(value.get_den()))});
  return rows;
}

/// The terms are few, so it counts the equations that confirm a fit itself.
class TermsSearch {
 public:
  TermsSearch(const Terms& terms, Symbol n)
      : terms_(terms),
        guesser_{Shift(n), terms.first, std::bind_front(residues_of, std::cref(terms)), {}, 0} {}

  /// Longer and longer runs of terms, with orders that grow by steps and then come down by ones.
  std::optional<GuessedRecurrence> run() const {
    const long all = std::ssize(terms_.values);
    for (long count = std::min(all, 48L); detail::within(guess_limit, count);
         count = std::min(all, 2 * count)) {
      for (long order = 0;
           2 * order + least_spare <= count && detail::within(guess_order_limit, order);
           order += 1 + order / 3) {
        const std::optional<long> degree = degree_at(order, count);
        if (!degree) continue;
        if (auto found = least_from(order, *degree, count)) return found;
        break;
      }
      if (count == all) break;
    }
    return std::nullopt;
  }

 private:
  static long needed(long order, long degree) { return (order + 1) * (degree + 1) - 1 + order; }

  /// An equation in which all values are 0 confirms nothing.
  long empty_equations(long order, long count) const {
    long empty = 0;
    for (long i = 0, zeros = 0; i < count && order > 0; ++i) {
      zeros = terms_.values[i] == 0 ? zeros + 1 : 0;
      empty += static_cast<long>(zeros > order);
    }
    return empty;
  }

  std::optional<long> degree_at(long order, long count) const {
    const long degree = guesser_.fit(order, count - order).least_degree;
    // A factor that vanishes wherever a value is not 0 fits any terms.
    if (order == 0 && 2 * degree > count) return std::nullopt;
    return count - needed(order, degree) - empty_equations(order, count) >= least_spare
               ? std::optional(degree)
               : std::nullopt;
  }

  std::optional<GuessedRecurrence> least_from(long order, long degree, long count) const {
    const long all = std::ssize(terms_.values);
    const long wide = std::min({all, 4 * count, guess_limit.most});
    while (order > 0) {
      const std::optional<long> lower = degree_at(order - 1, wide);
      if (!lower) break;
      degree = *lower;
      --order;
    }
    const long used = std::min(
        wide, needed(order, degree) + empty_equations(order, wide) + 2 * order + least_spare);
    const Operator op(shift_ring(guesser_.sigma), guesser_.lift(order, used - order).front());
    const auto value = [&](long i) { return RationalFunction(terms_.values[i - terms_.first]); };
    std::atomic<bool> fits = true;
    detail::parallel_for(all - order, [&](long i) {
      if (fits && !detail::apply_at(op, value, terms_.first + i).is_zero()) fits = false;
    });
    if (!fits) return std::nullopt;
    const bool flip = op.leading_coefficient().numerator().leading_integer() < 0;
    return GuessedRecurrence{flip ? -op : op,
                             all - needed(order, degree) - empty_equations(order, all)};
  }

  const Terms& terms_;
  detail::Guesser guesser_;
};

}  // namespace

std::optional<GuessedRecurrence> guess_recurrence(const Terms& terms, Symbol n) {
  return detail::with_retries([&] { return TermsSearch(terms, n).run(); });
}

}  // namespace oremod
