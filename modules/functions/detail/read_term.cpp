#include <algorithm>

#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/powers.hpp>
#include <oremod/ore/arith/detail/terms.hpp>
#include <oremod/ore/arith/normal_form.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>

namespace oremod::detail {
namespace {

using Kind = Expression::Kind;

bool is_q_function(const Expression& node) {
  return node.is_call("qpochhammer") || node.is_call("qbinomial");
}

const Expression& base_of(const Expression& call) {
  return call.operands[call.is_call("qpochhammer") ? 1 : 2];
}

bool mentions(const Expression& node, const std::vector<Symbol>& symbols) {
  return std::ranges::any_of(symbols, [&](Symbol x) { return node.contains(x); });
}

class TermReader {
 public:
  TermReader(const std::vector<Symbol>& variables, const std::optional<Symbol>& q)
      : variables_(variables), q_(q) {}

  Product read(const Expression& node) const {
    checkpoint();
    return at_node(node, [&] { return read_unlocated(node); });
  }

  /// Throws unless every shift quotient is rational.
  void check(const Product& product, const Expression& root) const {
    for (const Symbol x : variables_) {
      Product quotient = shifted_over_itself(product, {{x, 1}});
      const auto powers = std::exchange(quotient.powers, {});
      if (!collapse(quotient, q_)) {
        const Expression* culprit = find_node(root, [&](const Expression& node) {
          return node.kind == Kind::call &&
                 !collapse(shifted_over_itself(read(node), {{x, 1}}), q_);
        });
        throw InputError(
            "not hypergeometric: a step in " + x.name() + " moves an argument by a fraction",
            (culprit != nullptr ? *culprit : root).place);
      }
      for (const auto& [base, exponent] : powers) {
        if (collapse({{}, {}, {{base, exponent}}}, q_)) continue;
        const Expression* culprit = find_node(root, [&, &key = base](const Expression& node) {
          return node.kind == Kind::power && node.operands[1].contains(x) &&
                 read(node).powers.contains(key);
        });
        const Span place = (culprit != nullptr ? *culprit : root).place;
        const std::string factor = "a step in " + x.name() + " multiplies the term by (" +
                                   base.to_string() + ")^(" + exponent.to_string() + ")";
        if (degree_in_variables(exponent) > 0 && !(q_ && base == *q_))
          throw InputError("not hypergeometric: " + factor, place);
        throw Unsupported(factor +
                              ", which is not rational in the parameters; give the root or power a "
                              "name of its own",
                          place);
      }
    }
  }

 private:
  Product read_unlocated(const Expression& node) const {
    const std::vector<Expression>& operands = node.operands;
    switch (node.kind) {
      case Kind::symbol:
        if (q_ && mentions(node, variables_)) throw mixed(node);
        [[fallthrough]];
      case Kind::number:
      case Kind::equation:
        return {Factored(to_rational_function(node)), {}, {}};
      case Kind::negation:
        return multiply(read(operands[0]), {Factored(-1), {}, {}});
      case Kind::product: {
        Product result;
        for (const Expression& factor : operands)
          result = multiply(std::move(result), read(factor));
        return result;
      }
      case Kind::reciprocal:
        return raise(operands[0], -1);
      case Kind::power:
        return read_power(operands[0], operands[1]);
      case Kind::addition:
        return read_addition(node);
      case Kind::call:
        break;
    }
    return read_call(node);
  }

  Unsupported mixed(const Expression& node) const {
    const std::string x =
        std::ranges::find_if(variables_, [&](Symbol v) { return node.contains(v); })->name();
    return Unsupported("the term mixes " + x + " with " + q_->name() + "^" + x +
                           ", so it is hypergeometric in neither the ordinary nor the q sense",
                       node.place);
  }

  /// The total degree in the variables; large if one is in the denominator.
  long degree_in_variables(const RationalFunction& f) const {
    if (std::ranges::any_of(variables_, [&](Symbol x) { return f.denominator().contains(x); }))
      return degree_limit.most;
    long most = 0;
    for (const Monomial& term : terms_of(f.numerator(), variables_)) {
      long degree = 0;
      for (const long e : term.exponents) degree += e;
      most = std::max(most, degree);
    }
    return most;
  }

  bool varies(const Factored& f) const {
    return std::ranges::any_of(variables_,
                               [&](Symbol x) { return f.contains(Shift(x, q_).variable()); });
  }

  RationalFunction checked_form(RationalFunction form, const Expression& node) const {
    for (const Symbol x : variables_) {
      const std::optional<Rational> c =
          RationalFunction(form.numerator().coefficient(x, 1), form.denominator()).as_rational();
      if (!c || form.numerator().degree(x) > 1 || form.denominator().contains(x)) {
        throw InputError("not hypergeometric: this argument is not linear in " + x.name() +
                             " with a number as its slope",
                         node.place);
      }
      at_node(node, [&] { return enforce(slope_limit, c->get_num() * c->get_den()); });
    }
    return form;
  }

  RationalFunction linear_form(const Expression& node) const {
    if (const Expression* inner =
            find_node(node, [](const Expression& e) { return e.kind == Kind::call; })) {
      if (mentions(*inner, variables_))
        throw InputError("not hypergeometric: an argument must be linear in the variables",
                         node.place);
    }
    return checked_form(to_rational_function(node), node);
  }

  Product raise(const Expression& base, long exponent) const {
    if (exponent < 0 && (base.is_call("factorial") || base.is_call("gamma")) && at_pole(base))
      return {Factored(0), {}, {}};
    Product product = read(base);
    if (product.rational.is_zero() && exponent < 0)
      throw InputError("this divides by 0", base.place);
    product = power(std::move(product), exponent);
    for (const auto& [factor, times] : product.rational.factors()) {
      if (varies(Factored::of_irreducible(factor))) enforce(exponent_limit, times);
    }
    return product;
  }

  Product read_power(const Expression& base_node, const Expression& exponent_node) const {
    if (find_node(exponent_node, [&](const Expression& e) {
          return e.kind == Kind::call ||
                 (e.kind == Kind::power && mentions(e.operands[1], variables_));
        }) != nullptr) {
      throw InputError("not hypergeometric: an exponent must be a polynomial", exponent_node.place);
    }
    const RationalFunction exponent = to_rational_function(exponent_node);
    if (const auto whole = exponent.as_integer()) {
      return raise(
          base_node,
          enforce(mentions(base_node, variables_) ? exponent_limit : degree_limit, *whole));
    }
    const Product base = read(base_node);
    if (base.rational.is_zero() || varies(base.rational) ||
        (!base.gammas.empty() && mentions(base_node, variables_))) {
      throw InputError(
          "not hypergeometric: only a nonzero constant may have a symbolic or fractional exponent; "
          "a power such as k^n has no linear recurrence with polynomial coefficients");
    }
    if (!base.gammas.empty())
      throw Unsupported("the base of a power must be rational in the parameters", base_node.place);
    Product result{{}, {}, base.powers};
    for (const auto& [factor, times] : prime_powers(base.rational)) result.powers[factor] += times;
    for (auto& [factor, total] : result.powers) {
      total *= exponent;
      const long most = factor == -1 || (q_ && factor == *q_) ? 2 : 1;
      if (degree_in_variables(total) > most)
        throw InputError("not hypergeometric: this exponent is not " +
                         std::string(most == 1 ? "linear" : "quadratic") + " in the variables");
    }
    return result;
  }

  Product read_addition(const Expression& node) const {
    const auto is_transcendental = [&](const Expression& e) {
      return e.kind == Kind::call || (e.kind == Kind::power && e.operands[1].kind != Kind::number);
    };
    if (find_node(node, is_transcendental) == nullptr && !(q_ && mentions(node, variables_))) {
      return {factor_input(to_rational_function(node)), {}, {}};
    }
    std::optional<Product> reference;
    std::vector<Factored> multiples;
    Factored denominators;
    for (const Expression& operand : node.operands) {
      const Product term = read(operand);
      if (term.rational.is_zero()) continue;
      if (!reference)
        reference = collapse(term, q_) ? Product{} : Product{{}, term.gammas, term.powers};
      const Product ratio = multiply(term, power(*reference, -1));
      const std::optional<Factored> multiple = collapse(ratio, q_);
      if (!multiple) reject_dissimilar(ratio, operand);
      multiples.push_back(*multiple);
      denominators =
          multiples.size() == 1 ? pow(*multiple, -1) : lcm(denominators, pow(*multiple, -1));
    }
    if (!reference) return {Factored(0), {}, {}};
    std::vector<RationalFunction> numerators;
    numerators.reserve(multiples.size());
    for (const Factored& multiple : multiples)
      numerators.push_back((multiple * denominators).expand());
    reference->rational = factor_input(add_all(std::move(numerators))) / denominators;
    return std::move(*reference);
  }

  Factored factor_input(const RationalFunction& f) const {
    for (const Polynomial* part : {&f.numerator(), &f.denominator()})
      enforce(exponent_limit, part->total_degree());
    return Factored(f);
  }

  [[noreturn]] void reject_dissimilar(const Product& ratio, const Expression& operand) const {
    const bool similar = !ratio.gammas.empty() && std::ranges::all_of(variables_, [&](Symbol x) {
      const std::optional<Factored> quotient = collapse(shifted_over_itself(ratio, {{x, 1}}), q_);
      return quotient && shift_antiquotient(*quotient, Shift(x, q_));
    });
    if (similar)
      throw Unsupported(
          "this summand is similar to the first, but not by the recurrence of Γ alone; write both "
          "with the same functions",
          operand.place);
    throw InputError("not hypergeometric: this summand is not a rational multiple of the first",
                     operand.place);
  }

  bool at_pole(const Expression& call) const {
    const std::optional<Integer> argument = linear_form(call.operands[0]).as_integer();
    return argument && *argument < (call.is_call("gamma") ? 1 : 0);
  }

  /// scale·q^exponent.
  std::pair<RationalFunction, RationalFunction> q_monomial(const Expression& node) const {
    Product product = read(node);
    const long whole = product.rational.exponent_of(*q_);
    const RationalFunction exponent = product.powers[*q_] + whole;
    product.powers.erase(*q_);
    if (!product.gammas.empty() || !product.powers.empty() || varies(product.rational)) {
      throw InputError("not q-hypergeometric: expected a constant times a power of " + q_->name(),
                       node.place);
    }
    return {(product.rational * Factored::of_irreducible(*q_, -whole)).expand(),
            checked_form(exponent, node)};
  }

  long step_of(const Expression& base) const {
    const auto [scale, exponent] = q_monomial(base);
    const std::optional<Integer> step = exponent.as_integer();
    if (!scale.is_one() || !step || *step == 0)
      throw Unsupported("every base must be an integer power of " + q_->name(), base.place);
    return enforce(slope_limit, *step);
  }

  Product read_call(const Expression& node) const {
    const std::vector<Expression>& arguments = node.operands;
    if (node.is_call("sum"))
      throw InputError("expected a term, not a sum; `recurrence` takes sums");
    if (!is_q_function(node) && !node.is_call("binomial") && !node.is_call("pochhammer") &&
        !node.is_call("factorial") && !node.is_call("gamma"))
      throw InputError("not hypergeometric: " + node.text + " cannot stand here");
    if (q_ && !is_q_function(node) && mentions(node, variables_)) throw mixed(node);
    const long step = is_q_function(node) ? step_of(base_of(node)) : 0;
    if (node.is_call("qpochhammer")) {
      const auto [scale, exponent] = q_monomial(arguments[0]);
      if (scale.is_zero()) return {};
      const RationalFunction start = exponent / step;
      return multiply(
          {}, {{},
               {{start + linear_form(arguments[2]), 1, scale, step}, {start, -1, scale, step}},
               {}});
    }
    const RationalFunction a = linear_form(arguments[0]);
    if (arguments.size() == 1) {
      if (at_pole(node)) throw InputError(node.text + " has a pole here");
      return {{}, {{node.is_call("gamma") ? a : a + 1}}, {}};
    }
    const RationalFunction b = linear_form(arguments[1]);
    if (node.is_call("pochhammer")) return multiply({}, {{}, {{a + b}, {a, -1}}, {}});
    if (const auto bottom = b.as_integer(); bottom && *bottom < 0) return {Factored(0), {}, {}};
    Product result{{}, {{a + 1, 1, 1, step}, {b + 1, -1, 1, step}, {a - b + 1, -1, 1, step}}, {}};
    if (step != 0) result.gammas.push_back({1, 1, 1, step});
    return multiply({}, result);
  }

  const std::vector<Symbol>& variables_;
  std::optional<Symbol> q_;
};

}  // namespace

std::optional<Symbol> explicit_base(const Expression& expression) {
  const Expression* call = find_node(expression, is_q_function);
  if (call == nullptr) return std::nullopt;
  const Expression& base = base_of(*call);
  const std::vector<Symbol> symbols = base.free_symbols();
  if (symbols.size() != 1)
    throw Unsupported("the base of a q-function must be a power of one symbol", base.place);
  return symbols.front();
}

std::optional<Symbol> implicit_base(const Expression& expression,
                                    const std::vector<Symbol>& variables) {
  const Symbol q("q");
  const auto is_q_power = [&](const Expression& node) {
    return node.kind == Kind::power && node.operands[0].contains(q) &&
           mentions(node.operands[1], variables);
  };
  if (std::ranges::find(variables, q) != variables.end() ||
      find_node(expression, is_q_power) == nullptr)
    return std::nullopt;
  return q;
}

Product read_product(const Expression& expression, const std::vector<Symbol>& variables,
                     const std::optional<Symbol>& q) {
  if (q && std::ranges::find(variables, *q) != variables.end())
    throw InputError("the base " + q->name() + " cannot be a variable too");
  return TermReader(variables, q).read(expression);
}

Term read_term(const Expression& expression, const std::vector<Symbol>& variables,
               const std::optional<Symbol>& q) {
  Product product = read_product(expression, variables, q);
  if (!product.rational.is_zero())
    at_node(expression, [&] { TermReader(variables, q).check(product, expression); });
  return {std::move(product), variables, q};
}

}  // namespace oremod::detail
