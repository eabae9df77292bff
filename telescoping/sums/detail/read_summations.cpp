#include <algorithm>
#include <map>

#include <oremod/modules/summands/detail/product.hpp>
#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/telescoping/sums/detail/bounds.hpp>

namespace oremod::detail {
namespace {

using Kind = Expression::Kind;

bool has_call(const Expression& node) {
  return find_node(node, [](const Expression& e) { return e.kind == Kind::call; }) != nullptr;
}

Expression number(const Integer& value, Span place) {
  const Expression digits{Kind::number, Integer(abs(value)).get_str(), {}, place};
  return value < 0 ? Expression{Kind::negation, "", {digits}, place} : digits;
}

Expression reciprocal(const Expression& node) {
  return {Kind::reciprocal, "", {node}, node.place};
}

std::optional<Integer> integer_exponent(const Expression& power) {
  const Expression& exponent = power.operands[1];
  if (has_call(exponent) || !exponent.free_symbols().empty()) return std::nullopt;
  return to_rational_function(exponent).as_integer();
}

void rename(Expression& node, const std::string& from, const std::string& to) {
  if (node.is_symbol(from)) node.text = to;
  for (Expression& operand : node.operands) rename(operand, from, to);
}

/// A product as it was written, inside some sums.
struct Draft {
  struct Factor {
    Expression node;
    long exponent;
    bool guard = false;
  };

  Integer coefficient = 1;
  std::vector<Factor> factors;
  /// Innermost first, without their summands.
  std::vector<Expression> sums;

  void include(const Factor& factor) {
    const std::string text = factor.node.to_string();
    const auto twin = std::ranges::find_if(factors, [&](const Factor& f) {
      return (f.exponent > 0) == (factor.exponent > 0) && f.guard == factor.guard &&
             f.node.to_string() == text;
    });
    if (twin == factors.end()) {
      factors.push_back(factor);
    } else {
      twin->exponent = enforce(degree_limit, twin->exponent + factor.exponent);
    }
  }

  bool binds(const std::string& name) const {
    return std::ranges::any_of(sums,
                               [&](const Expression& sum) { return sum.operands[1].text == name; });
  }

  std::string key() const {
    std::vector<std::string> parts;
    for (const auto& [node, exponent, guard] : factors)
      parts.push_back(node.to_string() + (guard ? "?" : "^") + std::to_string(exponent));
    std::ranges::sort(parts);
    for (const Expression& sum : sums) parts.push_back(sum.to_string());
    std::string text;
    for (const std::string& part : parts) text += part + ";";
    return text;
  }
};

using Drafts = std::vector<Draft>;

Drafts collected(Drafts drafts) {
  Drafts result;
  std::map<std::string, std::size_t> places;
  for (Draft& draft : drafts) {
    checkpoint();
    const auto [place, is_new] = places.try_emplace(draft.key(), result.size());
    if (is_new) {
      result.push_back(std::move(draft));
    } else {
      result[place->second].coefficient += draft.coefficient;
    }
  }
  enforce(product_limit, result.size());
  return result;
}

Draft product(Draft a, Draft b) {
  for (std::size_t i = 0; i < b.sums.size(); ++i) {
    const std::string name = b.sums[i].operands[1].text;
    std::string fresh = name;
    while (a.binds(fresh) || (fresh != name && b.binds(fresh))) fresh += "'";
    for (Draft::Factor& factor : b.factors) rename(factor.node, name, fresh);
    for (Expression& sum : b.sums) rename(sum, name, fresh);
  }
  a.coefficient *= b.coefficient;
  for (const Draft::Factor& factor : b.factors) a.include(factor);
  a.sums.insert(a.sums.end(), b.sums.begin(), b.sums.end());
  enforce(depth_limit, a.sums.size());
  return a;
}

// A factor outside a sum is undefined even where the sum is empty, so it is also kept alone.
Drafts product(const Drafts& a, const Drafts& b) {
  enforce(summand_limit, a.size() * b.size());
  Drafts result;
  for (const Draft& left : a) {
    for (const Draft& right : b) {
      result.push_back(product(left, right));
      if (!right.sums.empty() && !left.factors.empty())
        result.push_back({0, left.factors, left.sums});
      if (!left.sums.empty() && !right.factors.empty())
        result.push_back({0, right.factors, right.sums});
    }
  }
  return collected(std::move(result));
}

class SumReader {
 public:
  SumReader(const Expression& root, Symbol n, const std::optional<Symbol>& q)
      : root_(root), q_(q), scope_{n}, taken_(root.free_symbols()) {
    taken_.push_back(n);
  }

  std::vector<Summation> read() {
    std::vector<Summation> result;
    for (const Draft& draft : expand(root_)) result.push_back(finish(draft));
    return result;
  }

 private:
  Drafts expand(const Expression& node) {
    checkpoint();
    return at_node(node, [&] { return expand_unlocated(node); });
  }

  Drafts expand_unlocated(const Expression& node) {
    if (node.is_call("sum")) return expand_sum(node);
    if (node.kind == Kind::equation)
      throw InputError("expected a sum, not an equation; `prove` takes equations");
    if (node.kind == Kind::reciprocal) return raise(node.operands[0], -1);
    if (node.kind == Kind::negation) return product({{-1, {}, {}}}, expand(node.operands[0]));
    if (const auto exponent = node.kind == Kind::power ? integer_exponent(node) : std::nullopt)
      return raise(node.operands[0], enforce(degree_limit, *exponent));
    if (node.kind == Kind::product) {
      Drafts result(1);
      for (const Expression& factor : node.operands) result = product(result, expand(factor));
      return result;
    }
    if (node.kind != Kind::addition || is_plain_term(node)) return {{1, {{node, 1}}, {}}};
    Drafts result;
    for (const Expression& term : node.operands)
      std::ranges::move(expand(term), std::back_inserter(result));
    return collected(std::move(result));
  }

  bool is_plain_term(const Expression& node) const {
    try {
      return !has_call(node) && (read_term(node, scope_, q_), true);
    } catch (const InputError&) {
      return false;
    }
  }

  Drafts raise(const Expression& base, long exponent) {
    const Drafts drafts = expand(base);
    if (drafts.size() > 1 || !drafts[0].sums.empty()) {
      if (exponent < 0 && !has_call(base)) read_term(base, scope_, q_);
      if (exponent < 0)
        throw Unsupported(
            "a denominator must be a product of functions and polynomials, without sums",
            base.place);
      Drafts result(1);
      for (long i = enforce(exponent_limit, exponent); i > 0; --i) result = product(result, drafts);
      return result;
    }
    Draft result;
    if (exponent != 0) result.include({number(drafts[0].coefficient, base.place), exponent});
    for (const auto& [node, times, guard] : drafts[0].factors) {
      if (guard || exponent == 0 || (exponent < 0 && times < 0))
        result.include({node, times, true});
      if (!guard && exponent != 0)
        result.include({node, enforce(degree_limit, Integer(times) * exponent)});
    }
    return {result};
  }

  Drafts expand_sum(Expression sum) {
    const std::string name = sum.operands[1].text;
    const auto is_used = [](const std::vector<Symbol>& used, const std::string& text) {
      return std::ranges::find(used, Symbol(text)) != used.end();
    };
    while (is_used(taken_, sum.operands[1].text) || is_used(scope_, sum.operands[1].text))
      sum.operands[1].text += "'";
    Expression summand = std::exchange(sum.operands[0], number(1, sum.place));
    rename(summand, name, sum.operands[1].text);
    scope_.emplace_back(sum.operands[1].text);
    enforce(depth_limit, scope_.size() - 1);
    Drafts result = expand(summand);
    scope_.pop_back();
    for (Draft& draft : result) draft.sums.push_back(sum);
    return result;
  }

  Summation finish(const Draft& draft) const {
    std::vector<Symbol> variables{scope_.front()};
    for (const Expression& sum : draft.sums) variables.emplace_back(sum.operands[1].text);
    if (draft.sums.empty()) variables.emplace_back("<k>");
    const Span place = draft.sums.empty() ? root_.place : draft.sums.back().place;
    Expression whole{Kind::product, "", {number(draft.coefficient, place)}, place};
    for (const auto& [node, exponent, guard] : draft.factors) {
      if (!guard)
        whole.operands.push_back(
            {Kind::power,
             "",
             {exponent < 0 ? reciprocal(node) : node, number(std::abs(exponent), node.place)},
             node.place});
    }
    Summation result{read_term(whole, variables, q_), {}, {}, {}, place};
    for (const Draft::Factor& factor : draft.factors) {
      const Expression node = factor.exponent < 0 ? reciprocal(factor.node) : factor.node;
      at_node(node, [&] {
        factor.node.kind == Kind::call ? add_call(factor, node, result)
                                       : add_denominators(node, result);
      });
    }
    for (std::size_t i = 0; i < draft.sums.size(); ++i)
      result.ranges.push_back(read_range(draft.sums[i], variables, i + 1));
    if (draft.sums.empty()) result.ranges.push_back({Form{{0, 1}, 1}, Form{{0, -1}, 1}});
    return result;
  }

  void add_call(const Draft::Factor& factor, const Expression& signed_node, Summation& to) const {
    const std::vector<Symbol>& variables = to.term.variables();
    Call call{{}, std::nullopt, factor.exponent < 0, factor.guard};
    const Term term = read_term(signed_node, variables, q_);
    for (const Gamma& gamma : term.product().gammas) {
      if (const auto form = integer_argument(gamma, variables))
        call.gammas.emplace_back(*form, gamma.exponent);
    }
    if (factor.node.is_call("binomial") || factor.node.is_call("qbinomial")) {
      call.support =
          integer_argument({to_rational_function(factor.node.operands[1]) + 1}, variables);
    }
    to.calls.push_back(std::move(call));
  }

  void add_denominators(const Expression& node, Summation& to) const {
    if (node.kind == Kind::reciprocal ||
        (node.kind == Kind::power && integer_exponent(node).value_or(0) < 0)) {
      const Term below = read_term(node.operands[0], to.term.variables(), q_);
      for (const auto& [prime, exponent] : below.product().rational.factors()) {
        if (exponent > 0) to.denominators.push_back(prime);
      }
    }
    for (std::size_t i = 0; i < (node.kind == Kind::power ? 1 : node.operands.size()); ++i)
      add_denominators(node.operands[i], to);
  }

  const Expression& root_;
  std::optional<Symbol> q_;
  std::vector<Symbol> scope_;
  std::vector<Symbol> taken_;
};

void add_bound_variables(const Expression& node, std::vector<Symbol>& variables) {
  if (node.is_call("sum")) variables.emplace_back(node.operands[1].text);
  for (const Expression& operand : node.operands) add_bound_variables(operand, variables);
}

}  // namespace

std::vector<Summation> read_summations(const Expression& expression, Symbol n,
                                       const std::optional<Symbol>& q) {
  return SumReader(expression, n, q).read();
}

std::optional<Symbol> base_of_sums(const Expression& expression, Symbol n) {
  std::vector<Symbol> variables{n};
  add_bound_variables(expression, variables);
  return with_base(expression, variables, [&](const std::optional<Symbol>& q) {
    for (const Expression& side :
         expression.kind == Kind::equation ? expression.operands : std::vector{expression})
      read_summations(side, n, q);
    return q;
  });
}

}  // namespace oremod::detail
