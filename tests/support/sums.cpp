#include <support/sums.hpp>

#include <support/checks.hpp>
#include <support/oracle.hpp>

namespace oremod::testing {
namespace {

Rational applied(const Operator& op, const std::map<long, Rational>& values, long n) {
  Rational total;
  for (long i = 0; i <= op.order(); ++i)
    total += value_at(op.coefficients()[i], n) * values.at(n + i);
  return total;
}

void expect_inhomogeneous(const InhomogeneousRecurrence& form,
                          const std::map<long, Rational>& values) {
  const long period = std::ssize(form.right_sides);
  for (long n = form.valid_from; values.contains(n + form.op.order()); ++n) {
    EXPECT_EQ(applied(form.op, values, n),
              value_at(form.right_sides[n % period], n / period, form.variable.name()))
        << n;
  }
}

/// The oracle's square roots have 100 places.
bool is_close(const Rational& a, const Rational& b, const std::string& form) {
  return form.find("sqrt") == std::string::npos ? a == b : abs(a - b) < 1e-40;
}

}  // namespace

void expect_true_of(const std::string& sum, const Recurrence& found, long span) {
  const long order = found.op.order();
  const long last =
      std::max(found.valid_from + order,
               found.initial_values.empty() ? 0 : found.initial_values.rbegin()->first) +
      span;
  EXPECT_TRUE(found.start == 0 || !value_at(sum, found.start - 1));
  std::map<long, Rational> values;
  for (long n = found.start; n <= last; ++n) values[n] = value_at(sum, n).value();
  for (long n = found.valid_from; n + order <= last; ++n)
    ASSERT_EQ(applied(found.op, values, n), 0) << n;
  EXPECT_TRUE(found.valid_from == found.start ||
              applied(found.op, values, found.valid_from - 1) != 0);
  long n = found.start;
  for (const RationalFunction& term : found.terms(last - found.start + 1 - span / 2))
    EXPECT_EQ(value_at(term, 0), values[n++]);
  EXPECT_TRUE(found.closed_form || order > 1);
  for (n = found.valid_from; found.closed_form && n <= last; ++n)
    EXPECT_TRUE(is_close(value_at(*found.closed_form, n).value(), values[n], *found.closed_form))
        << *found.closed_form << " at " << n;
  if (found.inhomogeneous) expect_inhomogeneous(*found.inhomogeneous, values);
}

Recurrence checked(const std::string& sum, long order) {
  SCOPED_TRACE(sum);
  Recurrence found = recurrence(sum);
  EXPECT_EQ(found.op.order(), order);
  expect_true_of(sum, found, 8);
  return found;
}

bool expect_right_or_refused(const std::string& sum, long span) {
  SCOPED_TRACE(sum);
  try {
    expect_true_of(sum, recurrence(sum), span);
  } catch (const InputError& error) {
    bool undefined = false;
    for (long n = 30; n < 42 && !undefined; ++n) undefined = !value_at(sum, n);
    EXPECT_TRUE(undefined) << error.what();
  } catch (const Unsupported&) {
    return false;
  }
  return true;
}

}  // namespace oremod::testing
