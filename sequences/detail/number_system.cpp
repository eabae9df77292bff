#include <oremod/sequences/detail/number_system.hpp>

#include <algorithm>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {

namespace {

/// Steps that are multiplied one by one, and up to which a product's common factor is worth a gcd.
constexpr long leaf_length = 24;
constexpr long cancelled_length = 1'000;

}  // namespace

void NumberSystem::Block::cancel() {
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

std::optional<NumberSystem> NumberSystem::of(const Realization& a) {
  const Vector data = a.data();
  const auto holds_power = [&](const RationalFunction& f) {
    return a.shift().q() && f.contains(a.shift().variable());
  };
  if (!parameters_of(data, a.shift()).empty() || std::ranges::any_of(data, holds_power))
    return std::nullopt;
  return NumberSystem(a);
}

NumberSystem::NumberSystem(const Realization& a)
    : shift_(a.shift()), from_(a.from), output_(a.element.coordinates()) {
  const ClearedVector state = clear_denominators(a.state);
  state_.denominator = state.denominator.leading_integer();
  for (const Polynomial& p : state.numerators) state_.entries.push_back(p.leading_integer());

  const ClearedVector step = clear_denominators(joined(a.connection()));
  std::map<Polynomial, std::size_t> numbers;
  const auto number_of = [&](const Polynomial& p) {
    const auto [entry, is_new] = numbers.try_emplace(p, numbers.size());
    if (is_new)
      std::ranges::transform(p.coefficients(shift_.variable()),
                             std::back_inserter(polynomials_.emplace_back()),
                             &Polynomial::leading_integer);
    return entry->second;
  };
  number_of(step.denominator);
  for (std::size_t i = 0; i < step.numerators.size(); ++i) {
    if (!step.numerators[i].is_zero())
      entries_.push_back({i / a.dimension(), i % a.dimension(), number_of(step.numerators[i])});
  }
}

NumberSystem::Block NumberSystem::steps(long first, long end) const {
  checkpoint();
  if (end - first <= leaf_length) return leaf(first, end);
  const long middle = (first + end) / 2;
  Block result = product(steps(middle, end), steps(first, middle));
  if (end - first <= cancelled_length && end - first > 4 * leaf_length) result.cancel();
  return result;
}

NumberSystem::Block NumberSystem::product(const Block& a, const Block& b) const {
  const std::size_t size = output_.size();
  const std::size_t width = b.entries.size() / size;
  Block result{Integers(b.entries.size()), a.denominator * b.denominator};
  for (std::size_t i = 0; i < result.entries.size(); ++i) {
    for (std::size_t l = 0; l < size; ++l)
      mpz_addmul(result.entries[i].get_mpz_t(), a.entries[i / width * size + l].get_mpz_t(),
                 b.entries[l * width + i % width].get_mpz_t());
  }
  return result;
}

NumberSystem::Block NumberSystem::leaf(long first, long end) const {
  const std::size_t size = output_.size();
  Block block{Integers(size * size)};
  for (std::size_t i = 0; i < size; ++i) block.entries[i * size + i] = 1;
  Integers values(polynomials_.size());
  Integers next(size * size);
  for (long n = first; n < end; ++n) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = 0;
      for (auto c = polynomials_[i].rbegin(); c != polynomials_[i].rend(); ++c)
        (values[i] *= n) += *c;
    }
    std::ranges::fill(next, 0);
    for (const auto& [row, column, polynomial] : entries_) {
      for (std::size_t j = 0; j < size; ++j)
        mpz_addmul(next[row * size + j].get_mpz_t(), values[polynomial].get_mpz_t(),
                   block.entries[column * size + j].get_mpz_t());
    }
    block.entries.swap(next);
    block.denominator *= values[0];
  }
  return block;
}

ClearedVector NumberSystem::output_at(long n) const {
  Vector values;
  for (const RationalFunction& c : output_) values.push_back(shift_.at(c, n));
  return clear_denominators(values);
}

// Binary splitting, as in Chudnovsky and Chudnovsky (1988). The state is kept in lowest terms,
// which for most sums is far smaller than the product of the steps.
Rational NumberSystem::value(long n) const {
  if (output_.empty()) return 0;
  const long count = std::min(16L, (n - from_) / cancelled_length + 1);
  const auto edge = [&](long i) { return from_ + (n - from_) * i / count; };
  std::vector<Block> blocks(count);
  parallel_for(count, [&](long i) { blocks[i] = steps(edge(i), edge(i + 1)); });
  Block state = state_;
  for (Block& block : blocks) {
    checkpoint();
    state = product(std::exchange(block, {}), state);
    state.cancel();
  }
  const ClearedVector output = output_at(n);
  Integer total;
  for (std::size_t i = 0; i < output_.size(); ++i)
    total += output.numerators[i].leading_integer() * state.entries[i];
  return fraction(total, state.denominator * output.denominator.leading_integer());
}

std::optional<Integer> NumberSystem::residue(long n, const Integer& modulus) const {
  if (bit_length(modulus) >= 63) return std::nullopt;
  const PrimeField ring(modulus.get_ui());
  const auto reduced = [&](const Integers& integers) {
    Words words;
    for (const Integer& each : integers) words.push_back(ring.reduce(each));
    return words;
  };
  std::vector<Words> polynomials;
  std::ranges::transform(polynomials_, std::back_inserter(polynomials), reduced);
  Words state = reduced(state_.entries);
  Word denominator = ring.reduce(state_.denominator);
  Words values(polynomials.size());
  Words next(state.size());
  for (long m = from_; m < n && denominator != 0; ++m) {
    if (m % 4096 == 0) checkpoint();
    const Word x = ring.reduce(m);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = ring.evaluate(polynomials[i], x);
    std::ranges::fill(next, 0);
    for (const auto& [row, column, polynomial] : entries_)
      next[row] = ring.add(next[row], ring.multiply(values[polynomial], state[column]));
    state.swap(next);
    denominator = ring.multiply(denominator, values[0]);
  }
  const ClearedVector output = output_at(n);
  Integer inverse = output.denominator.leading_integer() * denominator;
  if (mpz_invert(inverse.get_mpz_t(), inverse.get_mpz_t(), modulus.get_mpz_t()) == 0)
    return std::nullopt;
  Integer total;
  for (std::size_t i = 0; i < state.size(); ++i)
    total += output.numerators[i].leading_integer() * state[i];
  return residue_of(Integer(total * inverse), modulus);
}

Integer residue_of(const Rational& value, const Integer& modulus) {
  Integer result = value.get_den();
  if (mpz_invert(result.get_mpz_t(), result.get_mpz_t(), modulus.get_mpz_t()) == 0)
    throw InputError("the term's denominator has no inverse modulo " + modulus.get_str());
  result *= value.get_num();
  mpz_mod(result.get_mpz_t(), result.get_mpz_t(), modulus.get_mpz_t());
  return result;
}

}  // namespace oremod::detail
