#pragma once

#include <string>

#include <oremod/ore/arith/matrix.hpp>

namespace oremod::detail {

/// A function that Ball::call() knows, at exact arguments: a known value, or a constant of its own.
/// Throws Undefined at a pole, and Unsupported where it is not known whether there is one.
RationalFunction function_value(const std::string& name, const Vector& arguments);

}  // namespace oremod::detail
