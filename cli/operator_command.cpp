#include <algorithm>

#include <nlohmann/json.hpp>

#include <oremod/cli/commands.hpp>
#include <oremod/cli/operator_json.hpp>
#include <oremod/factor/factor.hpp>
#include <oremod/modules/summands/detail/product.hpp>
#include <oremod/ore/euclid.hpp>

namespace oremod::cli {
namespace {

std::vector<Operator> read_operators(const Job& job, Json& result) {
  const Symbol n = job.n.empty() ? Symbol("n") : variable_named(job.n);
  if (n == Symbol("S")) throw InputError("S is the shift, so it cannot be the variable");
  std::optional<Symbol> q;
  std::vector<Symbol> parameters;
  const auto each_input = [&](auto read) {
    for (std::size_t i = 0; i < job.inputs.size(); ++i) {
      try {
        read(job.inputs[i]);
      } catch (Error& error) {
        error.set_input(i);
        throw;
      }
    }
  };
  each_input([&](const std::string& text) {
    const Expression input = Expression::parse(text);
    result["input"].push_back(input.to_string());
    if (!q) q = detail::implicit_base(input, {n});
    for (const Symbol x : input.free_symbols()) {
      if (x != n && x != Symbol("S") && std::ranges::find(parameters, x) == parameters.end())
        parameters.push_back(x);
    }
  });
  result["variables"] = names_of({n});
  result["parameters"] = names_of(parameters);
  std::vector<Operator> operators;
  each_input([&](const std::string& text) {
    operators.push_back(parse_operator(text, shift_ring(Shift(n, q))));
  });
  return operators;
}

}  // namespace

void run_operator(const Job& job, Json& result) {
  const std::vector<Operator> operators = read_operators(job, result);
  const auto require_count = [&](std::size_t count) {
    if (operators.size() != count)
      throw InputError("operator " + job.verb +
                       (count == 1 ? " takes one operator" : " takes two operators"));
  };
  result["verb"] = job.verb;
  Operator answer = operators.front();
  if (job.verb == "divide") {
    require_count(2);
    const auto [quotient, remainder] = right_divide(operators[0], operators[1]);
    if (job.verify) require_check(quotient * operators[1] + remainder == operators[0]);
    result["quotient"] = to_json(quotient, job.abridge);
    result["remainder"] = to_json(remainder, job.abridge);
    return;
  }
  if (job.verb == "factor") {
    require_count(1);
    const Factorization factors = factor(answer);
    if (job.verify) require_check(factors.tree.expand() == primitive_part(answer));
    result["operator"] =
        job.expand ? to_json(primitive_part(answer), job.abridge) : to_json(factors, job.abridge);
    return;
  }
  if (job.verb == "multiply") {
    for (std::size_t i = 1; i < operators.size(); ++i) answer = answer * operators[i];
  } else if (job.verb == "gcrd") {
    for (std::size_t i = 1; i < operators.size(); ++i) answer = gcrd(answer, operators[i]);
  } else if (job.verb == "lclm") {
    answer = primitive_lclm(operators);
  } else {
    throw InputError("unknown operation '" + job.verb +
                     "'; the operations are multiply, divide, gcrd, lclm and factor");
  }
  if (job.expand || job.verb == "gcrd") answer = primitive_part(answer);
  for (const Operator& each : operators) {
    if (!job.verify || job.verb == "multiply" || each.is_zero()) continue;
    require_check((job.verb == "lclm" ? right_divide(answer, each) : right_divide(each, answer))
                      .remainder.is_zero());
  }
  result["operator"] = to_json(answer, job.abridge);
}

}  // namespace oremod::cli
