#include <oremod/ore/syntax/detail/spellings.hpp>

#include <algorithm>
#include <array>

namespace oremod::detail {
namespace {

using Kind = Expression::Kind;

struct Function {
  std::string_view spelling;
  std::string_view name;
  std::size_t arity;
};

constexpr auto functions = std::to_array<Function>({{"binomial", "binomial", 2},
                                                    {"Binomial", "binomial", 2},
                                                    {"C", "binomial", 2},
                                                    {"binom", "binomial", 2},
                                                    {"factorial", "factorial", 1},
                                                    {"Factorial", "factorial", 1},
                                                    {"gamma", "gamma", 1},
                                                    {"Gamma", "gamma", 1},
                                                    {"GAMMA", "gamma", 1},
                                                    {"pochhammer", "pochhammer", 2},
                                                    {"Pochhammer", "pochhammer", 2},
                                                    {"rf", "pochhammer", 2},
                                                    {"RisingFactorial", "pochhammer", 2},
                                                    {"rising_factorial", "pochhammer", 2},
                                                    {"ff", "falling", 2},
                                                    {"FallingFactorial", "falling", 2},
                                                    {"falling_factorial", "falling", 2},
                                                    {"FactorialPower", "falling", 2},
                                                    {"qpochhammer", "qpochhammer", 3},
                                                    {"QPochhammer", "qpochhammer", 3},
                                                    {"q_pochhammer", "qpochhammer", 3},
                                                    {"qbinomial", "qbinomial", 3},
                                                    {"QBinomial", "qbinomial", 3},
                                                    {"q_binomial", "qbinomial", 3},
                                                    {"gaussian_binomial", "qbinomial", 3},
                                                    {"floor", "floor", 1},
                                                    {"Floor", "floor", 1},
                                                    {"ceil", "ceiling", 1},
                                                    {"ceiling", "ceiling", 1},
                                                    {"Ceiling", "ceiling", 1},
                                                    {"Rational", "quotient", 2},
                                                    {"Eq", "equation", 2}});

}  // namespace

Expression make_node(Kind kind, std::vector<Expression> operands) {
  Span place = operands.front().place;
  for (const Expression& operand : operands) {
    place = {std::min(place.begin, operand.place.begin), std::max(place.end, operand.place.end)};
  }
  return {kind, "", std::move(operands), place};
}

Expression make_unary(Kind kind, Expression operand) {
  std::vector<Expression> operands;
  operands.push_back(std::move(operand));
  return make_node(kind, std::move(operands));
}

Expression make_binary(Kind kind, Expression left, Expression right) {
  std::vector<Expression> operands;
  operands.push_back(std::move(left));
  operands.push_back(std::move(right));
  return make_node(kind, std::move(operands));
}

Expression make_number(long value, Span place) {
  return {Kind::number, std::to_string(value), {}, place};
}

Expression make_symbol(const std::string& name, Span place) {
  if (name == "minf") return make_unary(Kind::negation, make_symbol("infinity", place));
  if (name == "nk" || name == "kn")
    throw InputError("'" + name + "' would be one symbol; write n*k for the product", place);
  const bool infinite = name == "Infinity" || name == "oo" || name == "inf";
  return {Kind::symbol, infinite ? "infinity" : name, {}, place};
}

bool is_function(const std::string& name) {
  return is_sum_function(name) ||
         std::ranges::find(functions, name, &Function::spelling) != functions.end();
}

bool is_sum_function(const std::string& name) {
  return name == "sum" || name == "Sum" || name == "add" || name == "summation";
}

Expression make_call(const std::string& name, std::vector<Expression> arguments, Span place) {
  const auto* function = std::ranges::find(functions, name, &Function::spelling);
  if (function == functions.end()) throw InputError("unknown function '" + name + "'", place);
  if (arguments.size() != function->arity) {
    throw InputError(name + " takes " + std::to_string(function->arity) +
                         (function->arity == 1 ? " argument" : " arguments") + ", not " +
                         std::to_string(arguments.size()),
                     place);
  }
  if (name == "q_pochhammer")
    std::rotate(arguments.begin(), arguments.begin() + 1,
                arguments.end());  // Sage puts the length first
  if (function->name == "quotient") {
    return make_binary(Kind::product, std::move(arguments[0]),
                       make_unary(Kind::reciprocal, std::move(arguments[1])));
  }
  if (function->name == "equation") return make_node(Kind::equation, std::move(arguments));
  if (function->name == "ceiling") {
    arguments[0] = make_unary(Kind::negation, std::move(arguments[0]));
    return make_unary(Kind::negation, make_call("floor", std::move(arguments), place));
  }
  if (function->name == "falling") {
    if (find_node(arguments[1], [](const Expression& node) { return node.kind == Kind::call; }) !=
        nullptr) {
      throw InputError("the length of a falling factorial must be linear", arguments[1].place);
    }
    arguments[0] = make_binary(Kind::addition, std::move(arguments[0]),
                               make_unary(Kind::negation, arguments[1]));
    arguments[0].operands.push_back(make_number(1, place));
    return make_call("pochhammer", std::move(arguments), place);
  }
  return {Kind::call, std::string(function->name), std::move(arguments), place};
}

Expression make_sum(Expression term, SumBounds range, Span place) {
  if (range.variable.kind != Kind::symbol || range.variable.is_symbol("infinity")) {
    throw InputError("expected the name of the summation variable", range.variable.place);
  }
  Expression sum{Kind::call, "sum", {}, place};
  for (Expression* part : {&term, &range.variable, &range.low, &range.high})
    sum.operands.push_back(std::move(*part));
  return sum;
}

}  // namespace oremod::detail
