#include <oremod/telescoping/detail/gosper_system.hpp>

#include <oremod/ore/arith/detail/limits.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/detail/relation.hpp>

namespace oremod::detail {

GosperSystem::GosperSystem(Term term, RationalFunction polynomial)
    : term_(std::move(term)),
      polynomial_(std::move(polynomial)),
      n_(term_.shift(term_.variables()[0])),
      k_(term_.shift(term_.variables()[1])) {}

void GosperSystem::raise(const Factored& base) {
  const long order = enforce(dimension_limit, columns_.size());
  for (Column& column : columns_) column.multiple *= base_ / base;
  base_ = base;
  columns_.push_back({n_(polynomial_, order), next_quotient_ / base_, {}});
  next_quotient_ = n_(next_quotient_) * term_.shift_quotient(n_.index());
}

std::optional<std::pair<Operator, Certificate>> GosperSystem::solve(bool keep) {
  report("trying order " + std::to_string(columns_.size() - 1));
  const Factored quotient = term_.shift_quotient(k_.index()) * k_(base_) / base_;
  const Factored b = quotient.poles(k_.variable());
  const PolynomialReducer equation((quotient * b).expand(), k_(b, -1).expand(), shift_ring(k_));
  std::vector<Column> reduced = columns_;
  std::vector<Vector> remainders(columns_.size());
  parallel_for(columns_.size(), [&](std::size_t j) {
    Column& column = reduced[j];
    PolynomialReducer::Result result =
        equation.reduce(column.numerator * std::exchange(column.multiple, {}).expand());
    column.numerator = equation.polynomial(result.coordinates);
    column.certificate += Certificate(std::move(result.preimage), k_(b, -1) * base_);
    remainders[j] = std::move(result.coordinates);
  });
  std::optional<Vector> relation = first_relation(remainders, n_);
  if (!relation) {
    if (keep) columns_ = std::move(reduced);
    return std::nullopt;
  }
  Certificate certificate;
  for (std::size_t j = 0; j < relation->size(); ++j)
    certificate += reduced[j].certificate.scaled((*relation)[j]);
  return std::pair(Operator(shift_ring(n_), std::move(*relation)), std::move(certificate));
}

}  // namespace oremod::detail
