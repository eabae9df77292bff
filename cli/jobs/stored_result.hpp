#pragma once

// A stored result, read back into values.

#include <oremod/cli/jobs/job.hpp>
#include <oremod/factor/factored_operator.hpp>
#include <oremod/modules/functions/definitions.hpp>

namespace oremod::cli {

/// A claim of the stored result is false, or is not one that a result can make.
struct Refuted {
  std::string reason;
};

void require(bool holds, const std::string& otherwise);

/// Throws InputError unless the text is a result of a format that this version reads.
Json parse_result(const std::string& text);

/// The job that gave a result.
Job job_of(const Json& stored);

/// Reads the expressions in the results of one job.
class ResultReader {
 public:
  /// `fresh` is the job's own result.
  ResultReader(const Job& job, const Json& fresh);

  /// Constants have their values. Any other function of the variables is a symbol.
  RationalFunction value(const Json& text) const;
  Vector values(const Json& texts) const;
  /// Checks what each node says of itself: its order, its degree, its base and its irreducibility.
  FactoredOperator tree(const Json& node) const;

  /// A leaf as it is, and any other tree as its primitive part.
  Operator recurrence(const Json& node) const;

 private:
  Expression rational_form(Expression node) const;

  std::vector<Symbol> variables_;
  Definitions definitions_;
  bool is_formal_;
  Ring ring_;
};

/// Whatever the order of their keys.
bool are_same(const Json& a, const Json& b);
bool are_equal(const RationalFunction& a, const RationalFunction& b);
/// The g with a = g·b, if there is one that is not 0.
std::optional<RationalFunction> ratio_of(const Vector& a, const Vector& b);

}  // namespace oremod::cli
