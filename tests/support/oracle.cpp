#include <support/oracle.hpp>

#include <algorithm>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/syntax/expression.hpp>

namespace oremod::testing {
namespace {

using Kind = Expression::Kind;
using Values = std::map<std::string, Rational>;

struct Undefined {};
/// A function has a pole, so its reciprocal is 0.
struct Pole : Undefined {};

long whole(const Rational& x) {
  if (x.get_den() != 1) throw std::logic_error("the oracle needs an integer here");
  return x.get_num().get_si();
}

Rational inverse(const Rational& x) {
  if (x == 0) throw Undefined{};
  return 1 / x;
}

Rational power(const Rational& base, long exponent) {
  Rational result = 1;
  for (long i = 0; i < std::abs(exponent); ++i) result *= base;
  return exponent < 0 ? inverse(result) : result;
}

/// factor(0)·…·factor(length − 1), continued to negative lengths.
template <class Factor>
Rational product(long length, Factor factor) {
  Rational result = 1;
  for (long i = std::min(0L, length); i < std::max(0L, length); ++i) result *= factor(i);
  if (length < 0 && result == 0) throw Pole{};
  return length < 0 ? inverse(result) : result;
}

Rational rising(const Rational& a, long length) {
  return product(length, [&](long i) { return Rational(a + i); });
}

Rational q_rising(const Rational& a, const Rational& q, long length) {
  return product(length, [&](long i) { return Rational(1 - a * power(q, i)); });
}

Rational rational_value(const Expression& node, const Values& values);

/// The named sequences, by explicit sums rather than by their recurrences.
std::optional<Rational> sequence_value(const std::string& name, const std::vector<Rational>& x) {
  static const std::map<std::pair<std::string, std::size_t>, std::string> sums{
      {{"fibonacci", 1}, "sum(binomial(abs(m)-1-j,j),j,0,(abs(m)-1)/2)*(-1)^min(m+1,0)"},
      {{"lucas", 1}, "fibonacci(m-1)+fibonacci(m+1)"},
      {{"harmonic", 1}, "sum(1/j,j,1,m)"},
      {{"harmonic", 2}, "sum(1/j^x,j,1,m)"},
      {{"catalan", 1}, "binomial(2*m,m)/(m+1)"},
      {{"doublefactorial", 1}, "product(m-2*j,j,0,(m-1)/2)"},
      {{"legendre", 2}, "sum(binomial(m,j)*binomial(m+j,j)*((x-1)/2)^j,j,0,m)"},
      {{"chebyshevt", 2}, "sum(binomial(m,2*j)*(x^2-1)^j*x^(m-2*j),j,0,m/2)"},
      {{"chebyshevu", 2}, "sum(binomial(m+1,2*j+1)*(x^2-1)^j*x^(m-2*j),j,0,m/2)"},
      {{"hermite", 2}, "sum((-1)^j*m!/j!/(m-2*j)!*(2*x)^(m-2*j),j,0,m/2)"},
      {{"laguerre", 2}, "sum(binomial(m,j)*(-x)^j/j!,j,0,m)"},
      {{"laguerre", 3}, "sum(binomial(m+a,m-j)*(-x)^j/j!,j,0,m)"},
      {{"gegenbauer", 3}, "sum((-1)^j*pochhammer(a,m-j)/j!/(m-2*j)!*(2*x)^(m-2*j),j,0,m/2)"},
      {{"jacobi", 4}, "sum(binomial(m+a,m-j)*binomial(m+b,j)*((x-1)/2)^j*((x+1)/2)^(m-j),j,0,m)"}};
  const auto found = sums.find({name, x.size()});
  if (found == sums.end()) return std::nullopt;
  return rational_value(
      Expression::parse(found->second),
      {{"m", x[0]}, {"a", x[1 % x.size()]}, {"b", x[2 % x.size()]}, {"x", x.back()}});
}

Rational call_value(const Expression& node, const Values& values) {
  std::vector<Rational> x;
  for (const Expression& operand : node.operands) x.push_back(rational_value(operand, values));
  if (node.text == "floor") return detail::round_down(x[0]);
  if (node.text == "ceil") return detail::round_up(x[0]);
  if (node.text == "abs") return abs(x[0]);
  if (node.text == "min") return std::ranges::min(x);
  if (node.text == "max") return std::ranges::max(x);
  if (node.text == "mod") return x[0] - x[1] * detail::round_down(x[0] / x[1]);
  if (node.text == "sqrt")
    return Integer(sqrt(detail::round_down(x[0] * power(10, 200)))) / power(10, 100);
  if (node.text == "multinomial") return rising(x[1] + 1, whole(x[0])) / rising(1, whole(x[0]));
  if (const auto value = sequence_value(node.text, x)) return *value;
  if (node.text == "factorial" || node.text == "gamma")
    return rising(1, whole(x[0]) - (node.text == "gamma" ? 1 : 0));
  if (node.text == "pochhammer") return rising(x[0], whole(x[1]));
  if (node.text == "qpochhammer") return q_rising(x[0], x[1], whole(x[2]));
  const long bottom = whole(x[1]);
  if (bottom < 0) return 0;
  if (node.text == "binomial") return rising(x[0] - bottom + 1, bottom) / rising(1, bottom);
  return q_rising(power(x[2], whole(x[0]) - bottom + 1), x[2], bottom) /
         q_rising(x[2], x[2], bottom);
}

Rational reciprocal(const Expression& node, const Values& values) {
  Rational result = 1;
  if (node.kind == Kind::product) {
    for (const Expression& factor : node.operands) result *= reciprocal(factor, values);
    return result;
  }
  if (node.kind == Kind::power)
    return power(reciprocal(node.operands[0], values),
                 whole(rational_value(node.operands[1], values)));
  try {
    return inverse(rational_value(node, values));
  } catch (const Pole&) {
    return 0;
  }
}

Rational over_range(const Expression& node, Values values) {
  const long low = detail::round_up(rational_value(node.operands[2], values)).get_si();
  const long high = detail::round_down(rational_value(node.operands[3], values)).get_si();
  Rational result = node.is_call("sum") ? 0 : 1;
  for (long k = low; k <= high; ++k) {
    values[node.operands[1].text] = k;
    const Rational term = rational_value(node.operands[0], values);
    result = node.is_call("sum") ? Rational(result + term) : Rational(result * term);
  }
  return result;
}

Rational rational_value(const Expression& node, const Values& values) {
  Rational result = node.kind == Kind::product ? 1 : 0;
  switch (node.kind) {
    case Kind::number:
      return Rational(node.text, 10);
    case Kind::symbol:
      return values.contains(node.text)
                 ? values.at(node.text)
                 : detail::fraction(node.text[0] * node.text[0] % 1009 + 2, 1013);
    case Kind::addition:
      for (const Expression& term : node.operands) result += rational_value(term, values);
      return result;
    case Kind::product:
      for (const Expression& factor : node.operands) result *= rational_value(factor, values);
      return result;
    case Kind::negation:
      return -rational_value(node.operands[0], values);
    case Kind::reciprocal:
      return reciprocal(node.operands[0], values);
    case Kind::power:
      return power(rational_value(node.operands[0], values),
                   whole(rational_value(node.operands[1], values)));
    default:
      return node.is_call("sum") || node.is_call("product") ? over_range(node, values)
                                                            : call_value(node, values);
  }
}

}  // namespace

std::optional<Rational> value_at(const std::string& expression, long n,
                                 const std::string& variable) {
  try {
    return rational_value(Expression::parse(expression), {{variable, n}, {"q", 3}});
  } catch (const Undefined&) {
    return std::nullopt;
  }
}

Rational value_at(const RationalFunction& f, long n) {
  const auto of = [&](const Polynomial& p) {
    const std::vector<Symbol> symbols = p.symbols();
    std::vector<std::vector<Rational>> powers;
    for (const Symbol x : symbols) powers.push_back({1, value_at(x.name(), n).value()});
    Rational total;
    for (const auto& [coefficient, exponents] : detail::terms_of(p, symbols)) {
      Rational term = coefficient;
      for (std::size_t i = 0; i < symbols.size(); ++i) {
        while (std::ssize(powers[i]) <= exponents[i])
          powers[i].emplace_back(powers[i].back() * powers[i][1]);
        term *= powers[i][exponents[i]];
      }
      total += term;
    }
    return total;
  };
  return of(f.numerator()) * inverse(of(f.denominator()));
}

}  // namespace oremod::testing
