#include <oremod/sequences/guess.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/detail/indicial.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/modular/detail/approximant.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod {
namespace {

using detail::Words;

/// Fewer confirmations than this are no evidence.
constexpr long least_spare = 4;
constexpr detail::Limit guess_limit{"the number of terms that a guess is fitted to", 4'000};
constexpr detail::Limit guess_order_limit{"the order of a guess", 64};

class Guesser {
 public:
  Guesser(const Terms& terms, Symbol n) : terms_(terms), n_(n) {}

  /// Longer and longer runs of terms, with orders that grow by steps and then come down by ones.
  std::optional<GuessedRecurrence> run() const {
    const long all = std::ssize(terms_.values);
    for (long count = std::min(all, 48L); detail::within(guess_limit, count);
         count = std::min(all, 2 * count)) {
      detail::RandomPoint point = detail::approximant_point();
      for (long order = 0;
           2 * order + least_spare <= count && detail::within(guess_order_limit, order);
           order += 1 + order / 3) {
        if (!degree_at(order, count, point)) continue;
        if (auto found = least_from(order, count, point)) return found;
        break;
      }
      if (count == all) break;
    }
    return std::nullopt;
  }

 private:
  detail::Approximants fit(long order, long count, detail::RandomPoint& point) const {
    const detail::PrimeField& field = point.field();
    Words values;
    Words nodes;
    for (long i = 0; i < count; ++i) {
      const Rational& value = terms_.values[i];
      values.push_back(field.reduce(value.get_num()));
      if (value.get_den() != 1)
        values.back() = field.divide(values.back(), field.reduce(value.get_den()));
      if (i + order < count) nodes.push_back(field.reduce(terms_.first + i));
    }
    std::vector<Words> shifts;
    for (long i = 0; i <= order; ++i)
      shifts.emplace_back(values.begin() + i, values.begin() + i + count - order);
    return detail::approximants(nodes, shifts, field, 0);
  }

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

  std::optional<long> degree_at(long order, long count, detail::RandomPoint& point) const {
    const long degree = fit(order, count, point).least_degree;
    // A factor that vanishes wherever a value is not 0 fits any terms.
    if (order == 0 && 2 * degree > count) return std::nullopt;
    return count - needed(order, degree) - empty_equations(order, count) >= least_spare
               ? std::optional(degree)
               : std::nullopt;
  }

  std::optional<GuessedRecurrence> least_from(long order, long count,
                                              detail::RandomPoint& point) const {
    const long all = std::ssize(terms_.values);
    const long wide = std::min({all, 4 * count, guess_limit.most});
    long degree = *degree_at(order, count, point);
    while (order > 0) {
      const std::optional<long> lower = degree_at(order - 1, wide, point);
      if (!lower) break;
      degree = *lower;
      --order;
    }
    const long used = std::min(
        wide, needed(order, degree) + empty_equations(order, wide) + 2 * order + least_spare);
    const std::vector<Polynomial> entries = detail::reconstruct(
        {}, [&](detail::RandomPoint& at) { return fit(order, used, at).relations.front(); });
    const Operator op(shift_ring(Shift(n_)),
                      detail::interleaved_polynomials(entries, order + 1, n_));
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
  Symbol n_;
};

}  // namespace

std::optional<GuessedRecurrence> guess_recurrence(const Terms& terms, Symbol n) {
  return detail::with_retries([&] { return Guesser(terms, n).run(); });
}

}  // namespace oremod
