#pragma once

#include <gtest/gtest.h>

#include <ostream>
#include <string>

#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/ore_operator.hpp>

namespace oremod {

// GoogleTest finds these by their name.
inline void PrintTo(const RationalFunction& f, std::ostream* out) {
  *out << f.to_string();
}
template <Field F>
void PrintTo(const OreOperator<F>& a, std::ostream* out) {
  *out << a.to_string();
}

namespace testing {

inline RationalFunction function(const std::string& text) {
  return RationalFunction::parse(text);
}

inline Operator primitive(const std::string& text, const Ring& ring = shift_ring()) {
  return primitive_part(parse_operator(text, ring));
}

inline Ring q_ring() {
  return shift_ring(Shift(Symbol("n"), Symbol("q")));
}

inline Matrix matrix(const std::vector<std::vector<std::string>>& texts) {
  std::vector<Vector> rows;
  for (const std::vector<std::string>& row : texts) {
    rows.emplace_back();
    for (const std::string& text : row) rows.back().push_back(function(text));
  }
  return Matrix::from_rows(rows);
}

/// The part of `input` that the error of this type points at.
template <class Failure, class F>
std::string culprit(const std::string& input, F f) {
  try {
    f(input);
  } catch (const Failure& error) {
    return error.place()
               ? input.substr(error.place()->begin, error.place()->end - error.place()->begin)
               : "(no place)";
  }
  return "(no error)";
}

}  // namespace testing
}  // namespace oremod
