#pragma once

// Builds expression nodes, and maps other systems' functions and names to ours.

#include <oremod/ore/syntax/expression.hpp>

namespace oremod::detail {

/// Its place covers its operands'.
Expression make_node(Expression::Kind kind, std::vector<Expression> operands);
Expression make_unary(Expression::Kind kind, Expression operand);
Expression make_binary(Expression::Kind kind, Expression left, Expression right);
Expression make_number(long value, Span place);
Expression make_symbol(const std::string& name, Span place);

bool is_function(const std::string& name);
bool is_sum_function(const std::string& name);

/// Checks the name and the number of arguments.
Expression make_call(const std::string& name, std::vector<Expression> arguments, Span place);

/// The variable of a sum with its bounds.
struct SumBounds {
  Expression variable;
  Expression low;
  Expression high;
};

Expression make_sum(Expression term, SumBounds range, Span place);

}  // namespace oremod::detail
