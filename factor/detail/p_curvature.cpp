#include <oremod/factor/detail/p_curvature.hpp>

#include <algorithm>
#include <array>

#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/modular/detail/reconstruct.hpp>

namespace oremod::detail {
namespace {

/// The cost grows with the cube of the period, so small ones are used again with other orbits.
constexpr std::array<Word, 10> periods{13, 17, 19, 11, 23, 31, 29, 37, 41, 43};
constexpr int patience = 10;

Word prime_for(Word period, bool is_q, std::mt19937_64& random) {
  Word prime = is_q ? period * (random() % 1'000'000 + 1'000'000) + 1 : period;
  while (!is_prime(prime)) prime += period;
  return prime;
}

/// The characteristic polynomial for one prime, on one closed orbit of σ.
class Curvature {
 public:
  /// Of a primitive operator. Samples are seeded by their number, so that what is called proved
  /// does not vary from run to run. Nothing if this one is degenerate.
  static std::optional<Curvature> sample(const Operator& a, int number);

  const PrimeField& field() const { return point_.field(); }
  const Words& polynomial() const { return polynomial_; }

 private:
  Curvature(const Operator& a, Word period, std::mt19937_64& random);

  /// The values along the orbit, in the field 𝔽ₚ[x]/(modulus).
  std::vector<Words> orbit_values(const Polynomial& p);
  Words fold(Words f) const;
  void run_solution(const std::vector<std::vector<Words>>& coefficients, std::mt19937_64& random);

  Shift sigma_;
  Word period_;
  RandomPoint point_;
  Words modulus_;
  Words polynomial_;
};

std::optional<Curvature> Curvature::sample(const Operator& a, int number) {
  std::mt19937_64 random(number);
  try {
    return Curvature(a, periods.at(number % periods.size()), random);
  } catch (const Unlucky&) {
    return std::nullopt;
  }
}

Curvature::Curvature(const Operator& a, Word period, std::mt19937_64& random)
    : sigma_(shift_of(a)),
      period_(period),
      point_(PrimeField(prime_for(period, sigma_.q().has_value(), random))) {
  const Word prime = field().prime();
  const auto unit = [&] { return 1 + random() % (prime - 1); };
  for (const Symbol parameter : parameters_of(a.coefficients(), sigma_))
    point_.set(parameter, unit());
  if (sigma_.q()) {
    point_.set(*sigma_.q(), field().power(unit(), static_cast<long>((prime - 1) / period)));
    point_.set(sigma_.variable(), unit());
    modulus_ = {0, 1};
  } else {  // xᵖ − x − c is irreducible for c ≠ 0, and its roots are one orbit
    modulus_ = {unit(), prime - 1};
    modulus_.resize(prime);
    modulus_.push_back(1);
  }
  std::vector<std::vector<Words>> coefficients;
  for (const RationalFunction& c : a.coefficients())
    coefficients.push_back(orbit_values(c.numerator()));
  if (std::ranges::any_of(coefficients.back(), &Words::empty)) throw Unlucky{};
  run_solution(coefficients, random);
  if (std::ssize(polynomial_) <= a.order()) throw Unlucky{};
}

Words Curvature::fold(Words f) const {
  const std::size_t degree = modulus_.size() - 1;
  for (std::size_t e = f.size(); e-- > degree; f.pop_back()) {
    for (std::size_t i = 0; i < std::min<std::size_t>(2, degree); ++i)
      f[e - degree + i] = field().subtract(f[e - degree + i], field().multiply(f[e], modulus_[i]));
  }
  PrimeField::trim(f);
  return f;
}

std::vector<Words> Curvature::orbit_values(const Polynomial& p) {
  std::vector<Words> values;
  if (sigma_.q()) {
    for (const Word value : point_.shifted_values(p, sigma_, period_))
      values.push_back(fold({value}));
    return values;
  }
  values.push_back(fold(point_.restrict(p, sigma_.variable())));
  while (values.size() < period_) values.push_back(field().translate(values.back(), 1));
  return values;
}

// A solution goes round the orbit until its states are dependent over 𝔽ₚ. Each step multiplies the
// state by the leading coefficient instead of dividing, which scales the roots by its norm.
void Curvature::run_solution(const std::vector<std::vector<Words>>& coefficients,
                             std::mt19937_64& random) {
  const std::size_t degree = modulus_.size() - 1;
  std::vector<Words> state(coefficients.size() - 1, Words(degree));
  for (Words& entry : state)
    std::ranges::generate(entry, [&] { return random() % field().prime(); });
  ModularEchelon echelon(field());
  while (true) {
    checkpoint();
    Words flat;
    for (Words entry : state) {
      entry.resize(degree);
      flat.insert(flat.end(), entry.begin(), entry.end());
    }
    polynomial_ = echelon.insert(std::move(flat)).value_or(Words());
    if (!polynomial_.empty()) return;
    for (std::size_t t = 0; t < period_; ++t) {
      Words next;
      for (std::size_t i = 0; i < state.size(); ++i)
        next = field().add(std::move(next), field().multiply(coefficients[i][t], state[i]));
      for (std::size_t i = 1; i < state.size(); ++i)
        state[i - 1] = fold(field().multiply(coefficients.back()[t], state[i]));
      state.back() = field().scale(fold(std::move(next)), field().prime() - 1);
    }
  }
}

}  // namespace

std::set<long> possible_factor_orders(const Operator& a) {
  std::set<long> possible;
  for (long order = 1; order < a.order(); ++order) possible.insert(order);
  for (int number = 0, idle = 0; idle < patience && !possible.empty(); ++number, ++idle) {
    const std::optional<Curvature> curvature = Curvature::sample(a, number);
    if (!curvature) continue;
    std::set<long> sums{0};
    for (const long degree : curvature->field().factor_degrees(curvature->polynomial())) {
      for (const long sum : std::set(sums)) sums.insert(sum + degree);
    }
    if (std::erase_if(possible, [&](long order) { return !sums.contains(order); }) > 0) idle = 0;
  }
  return possible;
}

}  // namespace oremod::detail
