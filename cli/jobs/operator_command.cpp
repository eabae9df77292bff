#include <algorithm>

#include <nlohmann/json.hpp>

#include <oremod/cli/jobs/commands.hpp>
#include <oremod/cli/jobs/operator_json.hpp>
#include <oremod/cli/jobs/summand_input.hpp>
#include <oremod/factor/factor.hpp>
#include <oremod/modules/functions/detail/product.hpp>
#include <oremod/ore/arith/detail/constants.hpp>
#include <oremod/ore/arith/detail/decisions.hpp>
#include <oremod/ore/arith/detail/number_field.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/sequences/detail/restriction.hpp>
#include <oremod/telescoping/sums/detail/prepare.hpp>

namespace oremod::cli {
namespace {

/// In S and n, unless --derivative is given, or no input holds S and one holds D: those are in D
/// and x.
Ring ring_of(const Job& job, const std::vector<Expression>& inputs, Json& result) {
  const auto occurs = [&](const char* name) {
    return std::ranges::any_of(inputs,
                               [&](const Expression& e) { return e.contains(Symbol(name)); });
  };
  const std::string named = "D" + (job.derivative.empty() ? "x" : job.derivative);
  const bool is_differential =
      !job.derivative.empty() || (!occurs("S") && (occurs("D") || occurs("Dx")));
  const Symbol generator(!is_differential                        ? "S"
                         : !occurs("D") && occurs(named.c_str()) ? named
                                                                 : "D");
  const std::string& given = job.derivative.empty() ? job.n : job.derivative;
  std::vector<Symbol> symbols;
  for (const Expression& input : inputs) {
    for (const Symbol x : input.free_symbols()) {
      if (x != generator && !detail::named_constant(x.name()) &&
          std::ranges::count(symbols, x) == 0)
        symbols.push_back(x);
    }
  }
  Symbol variable = given.empty() ? Symbol(is_differential ? "x" : "n") : variable_named(given);
  if (variable == generator)
    throw InputError(generator.name() + " is the operator, so it cannot be the variable");
  if (is_differential && given.empty() && !symbols.empty() && !occurs("x")) {
    if (symbols.size() > 1)
      throw InputError("--derivative must name the variable in which D is the derivative");
    variable = symbols.front();
  }
  std::erase(symbols, variable);
  result["variables"] = names_of({variable});
  result["parameters"] = names_of(symbols);
  if (std::ranges::count(symbols, Symbol("I")) > 0) result["read_as"].push_back(letter_i_note);
  if (is_differential) {
    result["derivative"] = variable.name();
    result["read_as"].push_back(generator.name() + " is the derivative in " + variable.name());
    return differential_ring(variable, generator.name());
  }
  if (!occurs("S")) result["read_as"].push_back("no input holds the shift S, so all are functions");
  if (occurs("D")) result["read_as"].push_back("D is a parameter, since S is the operator");
  std::optional<Symbol> q;
  for (const Expression& input : inputs) q = q ? q : detail::implicit_base(input, {variable});
  return shift_ring(Shift(variable, q));
}

/// With aliases for their constants.
std::vector<Operator> read_operators(const Job& job, Json& result) {
  const auto each_input = [&](auto read) {
    for (std::size_t i = 0; i < job.inputs.size(); ++i) {
      try {
        read(i);
      } catch (Error& error) {
        error.set_input(i);
        throw;
      }
    }
  };
  std::vector<Expression> inputs;
  each_input([&](std::size_t i) {
    result["input"].push_back(inputs.emplace_back(Expression::parse(job.inputs[i])).to_string());
  });
  const Ring ring = ring_of(job, inputs, result);
  const std::vector<Symbol> variables{Symbol(result["variables"][0].get<std::string>()),
                                      Symbol(ring.generator())};
  std::vector<Operator> operators;
  each_input([&](std::size_t i) {
    detail::Names names;
    operators.push_back(
        detail::read_operator(detail::with_aliases(inputs[i], variables, names, {}), ring));
  });
  return operators;
}

using ExactOperator = OreOperator<Constant>;

/// The same ring over the field of some constants, in which every relation among them counts.
OreRing<Constant> over_constants(const Ring& ring) {
  RingDefinition<Constant> definition{ring.generator(), Constant(1)};
  if (ring.shift()) definition.sigma = [ring](const Constant& f) { return ring.sigma(f.exact()); };
  if (ring.has_delta())
    definition.delta = [ring](const Constant& f) { return ring.delta(f.exact()); };
  return OreRing<Constant>(std::move(definition));
}

Operator least_multiple(const std::vector<Operator>& operators) {
  return primitive_lclm(operators);
}

ExactOperator least_multiple(const std::vector<ExactOperator>& operators) {
  ExactOperator result = operators.front();
  for (std::size_t i = 1; i < operators.size(); ++i) result = lclm(result, operators[i]);
  return result;
}

/// The quotient and the remainder, or the one answer of another verb.
template <class Op>
std::vector<Op> answers(const Job& job, const std::vector<Op>& operators) {
  if (job.verb == "divide") {
    if (operators.size() != 2) throw InputError("operator divide takes two operators");
    const auto [quotient, remainder] = right_divide(operators[0], operators[1]);
    if (job.verify) require_check(quotient * operators[1] + remainder == operators[0]);
    return {quotient, remainder};
  }
  if (job.verb != "multiply" && job.verb != "gcrd" && job.verb != "lclm")
    throw InputError("unknown operation '" + job.verb +
                     "'; the operations are multiply, divide, gcrd, lclm and factor");
  Op answer = job.verb == "lclm" ? least_multiple(operators) : operators.front();
  for (std::size_t i = 1; job.verb != "lclm" && i < operators.size(); ++i)
    answer = job.verb == "gcrd" ? gcrd(answer, operators[i]) : answer * operators[i];
  for (const Op& each : operators) {
    if (!job.verify || job.verb == "multiply" || each.is_zero()) continue;
    require_check((job.verb == "lclm" ? right_divide(answer, each) : right_divide(each, answer))
                      .remainder.is_zero());
  }
  return {answer};
}

std::vector<Operator> answers_at_constants(const Job& job, const std::vector<Operator>& operators) {
  const Ring& ring = operators.front().ring();
  const OreRing<Constant> field = over_constants(ring);
  std::vector<ExactOperator> exact;
  for (const Operator& each : operators)
    exact.emplace_back(
        field, std::vector<Constant>(each.coefficients().begin(), each.coefficients().end()));
  std::vector<Operator> result;
  for (const ExactOperator& each : answers(job, exact)) {
    Vector coefficients;
    for (const Constant& c : each.coefficients()) coefficients.push_back(c.exact());
    result.emplace_back(ring, std::move(coefficients));
  }
  return result;
}

void add_factors(const Job& job, const Operator& given, Json& result) {
  if (!given.ring().shift()) throw Unsupported("operator factor takes a recurrence operator, in S");
  const Vector coefficients = detail::simplified(given.coefficients());
  const Operator op(given.ring(), detail::aliased(coefficients));
  Factorization factors{Operator::one(op.ring()), {}};
  if (op.order() < 1 || detail::are_generic(coefficients)) {
    factors = factor(op);
    if (job.verify) require_check(factors.tree.expand() == primitive_part(op));
    factors.tree = at_constants(factors.tree);
  } else {
    for (const Operator& each : detail::factors_over_field({op.ring(), coefficients})) {
      factors.tree = factors.tree * each;
      factors.irreducible.push_back(false);
    }
  }
  result["operator"] = job.expand ? to_json(at_constants(primitive_part(op)), job.abridge)
                                  : to_json(factors, job.abridge);
}

}  // namespace

void run_operator(const Job& job, Json& result) {
  const std::vector<Operator> operators = read_operators(job, result);
  result["verb"] = job.verb;
  if (job.verb == "factor") {
    if (operators.size() != 1) throw InputError("operator factor takes one operator");
    return add_factors(job, operators.front(), result);
  }
  const bool has_constants = std::ranges::any_of(operators, [](const Operator& each) {
    return std::ranges::any_of(each.coefficients(), detail::holds_alias);
  });
  const std::vector<Operator> found =
      has_constants ? answers_at_constants(job, operators) : answers(job, operators);
  if (job.verb == "divide") {
    result["quotient"] = to_json(found[0], job.abridge);
    result["remainder"] = to_json(found[1], job.abridge);
    return;
  }
  const bool is_primitive =
      job.expand || job.verb == "gcrd" || (has_constants && job.verb == "lclm");
  result["operator"] = to_json(is_primitive ? primitive_part(found[0]) : found[0], job.abridge);
}

}  // namespace oremod::cli
