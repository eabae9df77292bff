#include <oremod/telescoping/detail/hyperexponential.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>

namespace oremod::detail {
namespace {

/// The coefficient of the term without symbols, or 0 if that has no meaning.
Rational constant_part(const RationalFunction& f) {
  if (!f.denominator().is_constant()) return 0;
  Polynomial rest = f.numerator();
  for (const Symbol symbol : f.symbols()) rest = rest.coefficient(symbol, 0);
  return fraction(rest.leading_integer(), f.denominator().leading_integer());
}

class HyperexponentialReader {
 public:
  using Kind = Expression::Kind;
  using Terms = std::vector<Hyperexponential>;

  HyperexponentialReader(Symbol n, Symbol x) : n_(n), x_(x) {}

  Terms read(const Expression& node) {
    return at_node(node, [&] { return merged(terms_in(node)); });
  }

 private:
  Terms terms_in(const Expression& node) {
    const auto is_irrational = [](const Expression& e) {
      return e.kind == Kind::call ||
             (e.kind == Kind::power &&
              (!e.operands[1].free_symbols().empty() || !is_integer(e.operands[1])));
    };
    if (find_node(node, is_irrational) == nullptr)
      return {{.rational = to_rational_function(node)}};
    if (!node.contains(x_)) return {{.scalars = {node}}};
    if (node.is_call("exp")) return {{.exponential = free_of_n(node.operands[0])}};
    if (node.kind == Kind::negation) return times({{.rational = -1}}, read(node.operands[0]));
    if (node.kind == Kind::reciprocal) return power(node.operands[0], -1);
    if (node.kind == Kind::power && !node.operands[1].contains(x_))
      return power(node.operands[0], to_rational_function(node.operands[1]));
    if (node.kind != Kind::addition && node.kind != Kind::product) reject();
    Terms result(node.kind == Kind::product ? 1 : 0);
    for (const Expression& operand : node.operands) {
      const Terms more = read(operand);
      if (node.kind == Kind::product) result = times(result, more);
      if (node.kind == Kind::addition) result.insert(result.end(), more.begin(), more.end());
    }
    return result;
  }

  static bool is_integer(const Expression& node) {
    return !has_call(node) && to_rational_function(node).as_integer();
  }

  [[noreturn]] void reject() const {
    throw Unsupported("this is not hypergeometric in " + n_.name() + " and hyperexponential in " +
                      x_.name() + ": expected a product of powers of rational functions, with " +
                      "exponents like 2*" + n_.name() + "+1/2, and of exp");
  }

  RationalFunction free_of_n(const Expression& node) {
    const Terms terms = read(node);
    if (terms.empty()) return 0;
    if (terms.size() > 1 || !are_similar(terms[0], {}) || terms[0].rational.contains(n_)) reject();
    return terms[0].rational;
  }

  static bool are_similar(const Hyperexponential& a, const Hyperexponential& b) {
    return a.base == b.base && a.exponential == b.exponential && a.exponents == b.exponents &&
           a.scalar({}).to_string() == b.scalar({}).to_string();
  }

  RationalFunction normalised(const Polynomial& prime) const {
    return prime == x_ ? RationalFunction(prime)
                       : RationalFunction(prime, prime.coefficient(x_, 0));
  }

  /// The integer part of the exponent joins the rational factor.
  void include(Hyperexponential& to, const Polynomial& prime, RationalFunction exponent) const {
    exponent += to.exponents[prime];
    const long whole = enforce(exponent_limit, round_down(constant_part(exponent)));
    to.rational *= pow(normalised(prime), whole);
    to.exponents[prime] = exponent - whole;
    if (to.exponents[prime].is_zero()) to.exponents.erase(prime);
  }

  Terms times(const Terms& a, const Terms& b) const {
    Terms result;
    for (const Hyperexponential& left : a) {
      for (const Hyperexponential& right : b) {
        Hyperexponential& term = result.emplace_back(left);
        term.scalars.insert(term.scalars.end(), right.scalars.begin(), right.scalars.end());
        term.rational *= right.rational;
        term.base *= right.base;
        term.exponential += right.exponential;
        for (const auto& [prime, exponent] : right.exponents) include(term, prime, exponent);
      }
    }
    return merged(result);
  }

  static Terms merged(const Terms& terms) {
    Terms result;
    for (const Hyperexponential& term : terms) {
      const auto twin = std::ranges::find_if(
          result, [&](const Hyperexponential& other) { return are_similar(term, other); });
      if (twin == result.end()) {
        result.push_back(term);
      } else {
        twin->rational += term.rational;
      }
      enforce(rank_limit, result.size());
    }
    std::erase_if(result, [](const Hyperexponential& term) { return term.rational.is_zero(); });
    return result;
  }

  Terms power(const Expression& node, const RationalFunction& exponent) {
    const Terms terms = read(node);
    const std::optional<Integer> whole = exponent.as_integer();
    if (whole && *whole >= 0 && terms.size() != 1) {
      Terms result(1);
      for (long i = enforce(exponent_limit, *whole); i > 0; --i) result = times(result, terms);
      return result;
    }
    if (terms.empty()) throw InputError("this power of 0 has no series");
    const std::optional<Integer> slope = exponent.derivative(n_).as_integer();
    if (terms.size() > 1 || !slope) reject();
    const Hyperexponential& given = terms[0];
    const bool has_n = given.rational.contains(n_) || given.base.contains(x_);
    if ((!whole && (has_n || !given.base.is_one())) ||
        (*slope != 0 && !(given.exponential.is_zero() && given.exponents.empty())))
      reject();
    const auto raised = [&](const Expression& scalar, const RationalFunction& by) {
      return make_binary(Kind::power, scalar, expression_of(by, node.place));
    };
    Hyperexponential result{.exponential = given.exponential * exponent};
    for (const Expression& scalar : given.scalars)
      result.scalars.push_back(raised(scalar, exponent));
    for (const auto& [prime, own] : given.exponents) include(result, prime, own * exponent);
    if (whole) {
      check_power_size(given.rational.numerator() * given.rational.denominator(), abs(*whole));
      result.rational *= pow(given.rational, enforce(exponent_limit, *whole));
      result.base = pow(given.base, whole->get_si());
      return {result};
    }
    const Factored factored(given.rational);
    const RationalFunction rest = exponent - RationalFunction(*slope) * n_;
    result.base = pow(factored, enforce(slope_limit, *slope));
    RationalFunction constant = given.rational;
    for (const auto& [prime, times] : factored.factors()) {
      if (!prime.contains(x_)) continue;
      include(result, prime, rest * times);
      constant /= pow(normalised(prime), times);
    }
    if (!constant.is_one() && !rest.is_zero())
      result.scalars.push_back(raised(expression_of(constant, node.place), rest));
    return {result};
  }

  Symbol n_;
  Symbol x_;
};

}  // namespace

RationalFunction Hyperexponential::logarithmic_derivative(Symbol n, Symbol x) const {
  RationalFunction result = exponential.derivative(x);
  for (const auto& [prime, times] : base.factors())
    result += RationalFunction(prime.derivative(x) * n * times, prime);
  for (const auto& [prime, exponent] : exponents)
    result += RationalFunction(prime.derivative(x), prime) * exponent;
  return result;
}

Expression Hyperexponential::scalar(Span place) const {
  if (scalars.empty()) return make_number(1, place);
  return scalars.size() == 1 ? scalars[0] : make_node(Expression::Kind::product, scalars);
}

std::vector<Hyperexponential> read_hyperexponential(const Expression& expression, Symbol n,
                                                    Symbol x) {
  if (n == x) throw InputError("the variables must be distinct");
  return HyperexponentialReader(n, x).read(without_abbreviations(expression));
}

}  // namespace oremod::detail
