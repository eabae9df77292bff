#include <oremod/sequences/far_term.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/detail/connection.hpp>
#include <oremod/ore/modular/detail/modular.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>
#include <oremod/sequences/detail/constant_sequences.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod {
namespace {

using Integers = std::vector<Integer>;

constexpr detail::Limit far_limit{"the index of a term", 10'000'000};
constexpr detail::Limit modular_limit{"the index of a term modulo an integer", 2'000'000'000};
/// Steps that are multiplied one by one, and up to which a product's common factor is worth a gcd.
constexpr long leaf_length = 24;
constexpr long cancelled_length = 1'000;

/// A matrix by rows over one denominator. A state is such a matrix with one column.
struct Block {
  Integers entries;
  Integer denominator = 1;

  void cancel() {
    Integer common = denominator;
    Integers quotients(entries.size());
    Integer rest;
    for (std::size_t i = 0; i < entries.size() && abs(common) != 1;) {
      mpz_tdiv_qr(quotients[i].get_mpz_t(), rest.get_mpz_t(), entries[i].get_mpz_t(),
                  common.get_mpz_t());
      i = rest == 0 ? i + 1 : 0;
      if (rest != 0) common = gcd(common, rest);
    }
    if (abs(common) == 1) return;
    entries = std::move(quotients);
    mpz_divexact(denominator.get_mpz_t(), denominator.get_mpz_t(), common.get_mpz_t());
  }
};

class Splitter {
 public:
  explicit Splitter(const Operator& op) : order_(op.order()) {
    for (const RationalFunction& c : op.coefficients()) {
      Integers& own = coefficients_.emplace_back();
      for (const Polynomial& each : c.numerator().coefficients(op.ring().shift()->variable()))
        own.push_back(each.leading_integer());
    }
  }

  const std::vector<Integers>& coefficients() const { return coefficients_; }

  /// The steps at first ≤ n < end.
  Block steps(long first, long end) const {
    checkpoint();
    if (end - first <= leaf_length) return leaf(first, end);
    const long middle = (first + end) / 2;
    Block result = product(steps(middle, end), steps(first, middle));
    if (end - first <= cancelled_length && end - first > 4 * leaf_length) result.cancel();
    return result;
  }

  Block product(const Block& a, const Block& b) const {
    const std::size_t width = b.entries.size() / order_;
    Block result{Integers(b.entries.size()), a.denominator * b.denominator};
    for (std::size_t i = 0; i < result.entries.size(); ++i) {
      for (std::size_t l = 0; l < order_; ++l)
        mpz_addmul(result.entries[i].get_mpz_t(), a.entries[i / width * order_ + l].get_mpz_t(),
                   b.entries[l * width + i % width].get_mpz_t());
    }
    return result;
  }

 private:
  Block leaf(long first, long end) const {
    Block block{Integers(order_ * order_)};
    for (std::size_t i = 0; i < order_; ++i) block.entries[i * order_ + i] = 1;
    Integers c(order_ + 1);
    Integer last;
    for (long n = first; n < end; ++n) {
      for (std::size_t i = 0; i <= order_; ++i) {
        c[i] = 0;
        for (auto each = coefficients_[i].rbegin(); each != coefficients_[i].rend(); ++each)
          (c[i] *= n) += *each;
      }
      for (std::size_t j = 0; j < order_; ++j) {
        last = 0;
        for (std::size_t i = 0; i < order_; ++i) {
          const Integer& entry = block.entries[i * order_ + j];
          mpz_submul(last.get_mpz_t(), c[i].get_mpz_t(), entry.get_mpz_t());
          if (i > 0) block.entries[(i - 1) * order_ + j] = entry * c[order_];
        }
        block.entries[(order_ - 1) * order_ + j].swap(last);
      }
      block.denominator *= c[order_];
    }
    return block;
  }

  std::size_t order_;
  std::vector<Integers> coefficients_;
};

/// The values from the first index past all singular ones, if they and the operator are numbers.
std::optional<Block> first_state(const Sequence& a, long first) {
  const Vector values = detail::values_from(a, first, a.op().order());
  if (!detail::parameters_of(detail::joined(a.op().coefficients(), values), a.shift()).empty())
    return std::nullopt;
  const detail::ClearedVector cleared = detail::clear_denominators(values);
  Block state{{}, cleared.denominator.leading_integer()};
  for (const Polynomial& p : cleared.numerators) state.entries.push_back(p.leading_integer());
  return state;
}

/// The steps at first ≤ n < end of a recurrence with constants, on the row of its values.
Matrix exact_steps(const Matrix& step, const Shift& sigma, long first, long end) {
  checkpoint();
  Matrix result = end - first > 1 ? exact_steps(step, sigma, first, (first + end) / 2) *
                                        exact_steps(step, sigma, (first + end) / 2, end)
                                  : step;
  for (std::size_t i = 0; i < step.row_count(); ++i) {
    for (std::size_t j = 0; j < step.row_count(); ++j)
      result(i, j) =
          detail::settled(end - first > 1 ? result(i, j) : sigma.at(result(i, j), first));
  }
  return result;
}

/// Nothing if a leading coefficient on the way has no inverse.
std::optional<Integer> by_residues(const Sequence& a, const Block& start, long first, long n,
                                   const Integer& modulus) {
  const detail::PrimeField ring(modulus.get_ui());
  const auto reduced = [&](const Integers& integers) {
    detail::Words words;
    for (const Integer& each : integers) words.push_back(ring.reduce(each));
    return words;
  };
  const Splitter splitter(a.op());
  std::vector<detail::Words> coefficients;
  std::ranges::transform(splitter.coefficients(), std::back_inserter(coefficients), reduced);
  detail::Words state = reduced(start.entries);
  detail::Word denominator = ring.reduce(start.denominator);
  for (long m = first; m + a.op().order() <= n && denominator != 0; ++m) {
    if (m % 4096 == 0) checkpoint();
    const detail::Word x = ring.reduce(m);
    const detail::Word leading = ring.evaluate(coefficients.back(), x);
    detail::Word last = 0;
    for (std::size_t i = 0; i < state.size(); ++i) {
      last = ring.subtract(last, ring.multiply(ring.evaluate(coefficients[i], x), state[i]));
      if (i > 0) state[i - 1] = ring.multiply(state[i], leading);
    }
    state.back() = last;
    denominator = ring.multiply(denominator, leading);
  }
  Integer inverse = denominator;
  if (mpz_invert(inverse.get_mpz_t(), inverse.get_mpz_t(), modulus.get_mpz_t()) == 0)
    return std::nullopt;
  return Integer(inverse * state.back() % modulus);
}

}  // namespace

// Binary splitting, as in Chudnovsky and Chudnovsky (1988). The state is kept in lowest terms,
// which for most sums is far smaller than the product of the steps.
RationalFunction far_term(const Sequence& a, long n) {
  const long first = detail::regular_from(a);
  const long end = detail::enforce(far_limit, n) + 1 - a.op().order();
  std::optional<Block> state = first_state(a, first);
  if (end <= first || a.op().order() == 0) return a(n);
  if (!state) {
    const auto is_fixed = [](Symbol x) { return detail::is_number(x); };
    if (!std::ranges::all_of(detail::parameters_of(a.op().coefficients(), a.shift()), is_fixed))
      return a(n);
    const Matrix steps = exact_steps(detail::companion_matrix(a.op()), a.shift(), first,
                                     first + detail::enforce(detail::summand_limit, end - first));
    return detail::settled(
        (steps.transposed() * detail::values_from(a, first, a.op().order())).back());
  }
  const Splitter splitter(a.op());
  const long count = std::min(16L, (end - first) / cancelled_length + 1);
  const auto edge = [&](long i) { return first + (end - first) * i / count; };
  std::vector<Block> blocks(count);
  detail::parallel_for(count, [&](long i) { blocks[i] = splitter.steps(edge(i), edge(i + 1)); });
  for (Block& block : blocks) {
    checkpoint();
    state = splitter.product(std::exchange(block, {}), *state);
    state->cancel();
  }
  return detail::fraction(state->entries.back(), state->denominator);
}

Integer far_term(const Sequence& a, long n, const Integer& modulus) {
  if (modulus < 2) throw InputError("the modulus must be 2 or more");
  const long first = detail::regular_from(a);
  const std::optional<Block> state = first_state(a, first);
  if (state && a.op().order() > 0 && detail::enforce(modular_limit, n) >= first + a.op().order() &&
      detail::bit_length(modulus) < 63) {
    if (std::optional<Integer> value = by_residues(a, *state, first, n, modulus)) return *value;
  }
  const std::optional<Rational> value = state ? far_term(a, n).as_rational() : std::nullopt;
  if (!value) throw InputError("only a sequence of rational numbers has values modulo an integer");
  Integer result = value->get_den();
  if (mpz_invert(result.get_mpz_t(), result.get_mpz_t(), modulus.get_mpz_t()) == 0)
    throw InputError("the term's denominator has no inverse modulo " + modulus.get_str());
  result *= value->get_num();
  mpz_mod(result.get_mpz_t(), result.get_mpz_t(), modulus.get_mpz_t());
  return result;
}

}  // namespace oremod
