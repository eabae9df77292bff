#include <oremod/telescoping/sums/detail/perturbation.hpp>

#include <algorithm>

#include <oremod/modules/summands/detail/product.hpp>

namespace oremod::detail {
namespace {

RationalFunction perturbed(RationalFunction f, const Term& term, const Point& speeds) {
  for (std::size_t i = 1; i < speeds.size(); ++i) {
    const Symbol k = term.variables()[i];
    f = f.substitute(k, k + RationalFunction(epsilon()) * speeds[i]);
  }
  return f;
}

bool is_moving(const Polynomial& p, const Term& term) {
  return std::any_of(term.variables().begin() + 1, term.variables().end(),
                     [&](Symbol k) { return p.contains(k); });
}

Unsupported stuck(const std::string& what) {
  return Unsupported("the boundary terms cannot be accounted for: the pole at " + what +
                     " cannot be avoided");
}

}  // namespace

Symbol epsilon() {
  return Symbol("<e>");
}

Valuation::Valuation(const Term& term, const Factored& factor, const Point& speeds,
                     Threshold& threshold) {
  for (const Gamma& gamma : term.product().gammas) {
    const std::optional<Form> form =
        integer_argument({gamma.argument.substitute(epsilon(), 0)}, term.variables());
    if (!form) continue;
    const Rational speed = slope(perturbed(gamma.argument, term, speeds), epsilon());
    if (speed != 0) {
      gammas_.push_back({*form, gamma.exponent, speed});
      forms_.push_back(*form);
    } else if (form->is_moving()) {
      throw stuck(gamma.argument.to_string());
    } else if (form->slopes[0] != 0) {
      threshold.raise_to(last_index({form->slopes[0] > 0 ? form->complement() : *form}) + 1);
    }
  }
  for (const auto& [prime, exponent] : factor.factors())
    add_factor(prime, exponent, term, speeds, threshold);
}

void Valuation::add_factor(const Polynomial& prime, long exponent, const Term& term,
                           const Point& speeds, Threshold& threshold) {
  const Polynomial flat = prime.coefficient(epsilon(), 0);
  const bool is_linear = prime.total_degree() == 1;
  if (is_moving(flat, term) && (is_linear || flat == prime)) {
    const Zeros zeros = zeros_of(flat / flat.content(), term);
    if (zeros.known && !zeros.form) return;
    if (zeros.form && perturbed(prime, term, speeds).contains(epsilon())) {
      factors_.push_back({*zeros.form, exponent});
      forms_.insert(forms_.end(), {*zeros.form, *zeros.form + 1});
      return;
    }
  }
  if (exponent > 0) {
    everywhere_ += exponent * prime.valuation(epsilon());
    return;
  }
  // A coefficient that depends on n alone bounds the order of the pole.
  const std::vector<Polynomial> c =
      perturbed(prime, term, speeds).numerator().coefficients(epsilon());
  const auto steady = std::ranges::find_if(
      c, [&](const Polynomial& p) { return !p.is_zero() && !is_moving(p, term); });
  if (steady == c.end()) throw stuck(flat.to_string());
  threshold.pass_roots(*steady);
  exact_ = exact_ && !is_moving(prime, term);
  everywhere_ += exponent * (steady - c.begin());
}

long Valuation::order(const Signs& positive) const {
  long total = everywhere_;
  for (const Part& gamma : gammas_) total -= positive(gamma.form) ? 0 : gamma.exponent;
  for (const Part& factor : factors_)
    total += positive(factor.form + 1) && !positive(factor.form) ? factor.exponent : 0;
  return total;
}

Rational Valuation::speed_factor(const Signs& positive) const {
  Factored result;
  for (const Part& gamma : gammas_)
    result *= pow(Factored(gamma.speed), positive(gamma.form) ? 0 : -gamma.exponent);
  return result.constant();
}

Term substituted(const Term& term, Symbol x, const RationalFunction& value,
                 std::vector<Symbol> variables) {
  Product product = term.product();
  product.rational = product.rational.substitute(x, value);
  for (Gamma& gamma : product.gammas) gamma.argument = gamma.argument.substitute(x, value);
  for (auto& power : product.powers) power.second = power.second.substitute(x, value);
  return {std::move(product), std::move(variables), std::nullopt};
}

Call Valuation::as_call(long order, std::size_t variable_count) const {
  Call call{{{Form{std::vector<long>(variable_count), 0}, order - everywhere_}}, std::nullopt};
  for (const Part& gamma : gammas_) call.gammas.emplace_back(gamma.form, gamma.exponent);
  return call;
}

std::optional<Summation> limit_of(const Term& term, const Range& range, long speed, long order,
                                  Threshold& threshold) {
  const Factored& rational = term.product().rational;
  const Factored content = Factored::of_irreducible(epsilon(), rational.exponent_of(epsilon()));
  const Valuation smooth(term, content, {0, speed}, threshold);
  const Valuation whole(term, content / lcm(content / rational, {}), {0, speed}, threshold);
  const long reversal = last_reversal({range});
  if (!whole.is_exact() || reversal == for_ever) return std::nullopt;
  std::optional<Rational> speed_factor;
  const long last_wrong =
      last_index_where(region_of({range}), whole.forms(), [&](const Signs& positive) {
        if (whole.order(positive) > order) return false;
        if (whole.order(positive) < order || smooth.order(positive) != order) return true;
        speed_factor = speed_factor.value_or(smooth.speed_factor(positive));
        return speed_factor != smooth.speed_factor(positive);
      });
  if (last_wrong == for_ever) return std::nullopt;
  threshold.raise_to(std::max(last_wrong, reversal) + 1);
  return Summation{substituted(term * pow(content, -1), epsilon(), 0, term.variables()),
                   {smooth.as_call(order, 2)},
                   {},
                   {range}};
}

std::optional<long> limit_order(const Summation& summation, const Point& speeds,
                                Threshold& threshold) {
  const Pattern pattern(summation);
  const Valuation valuation(summation.term, {}, speeds, threshold);
  const Region region = region_of(summation.ranges);
  std::pair<long, Rational> limit;
  // The search ends at the first live cell that lasts for ever, so that one is recorded last.
  const long last_live = last_index_where(region, pattern.forms(), [&](const Signs& positive) {
    limit = {valuation.order(positive), valuation.speed_factor(positive)};
    return pattern.status(positive) == Status::live;
  });
  if (last_live != for_ever) {
    threshold.raise_to(last_live + 1);
    return std::nullopt;
  }
  const long last_wrong = last_index_where(region, pattern.forms(), [&](const Signs& positive) {
    if (pattern.status(positive) != Status::live) return valuation.order(positive) <= limit.first;
    return limit != std::pair(valuation.order(positive), valuation.speed_factor(positive));
  });
  if (last_wrong == for_ever) {
    throw Unsupported(
        "the boundary terms cannot be accounted for: a function of the summand changes its regime "
        "inside the range of a nested sum; split the sum there",
        summation.place);
  }
  threshold.raise_to(last_wrong + 1);
  return limit.first;
}

}  // namespace oremod::detail
