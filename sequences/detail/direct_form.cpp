// Closed forms without sums: terms, alone or times a solution with constant coefficients.

#include <array>

#include <oremod/factor/detail/horizontal.hpp>
#include <oremod/factor/detail/local_bounds.hpp>
#include <oremod/ore/arith/detail/text.hpp>
#include <oremod/ore/detail/connection.hpp>
#include <oremod/ore/modular/detail/integer_roots.hpp>
#include <oremod/sequences/detail/forms.hpp>
#include <oremod/sequences/detail/solved.hpp>
#include <oremod/sequences/detail/values.hpp>

namespace oremod::detail {
namespace {

constexpr long most_stride = 24;

RationalFunction fibonacci(long m) {
  Integer value;
  mpz_fib_ui(value.get_mpz_t(), std::abs(m));
  return m < 0 && m % 2 == 0 ? Integer(-value) : value;
}

RationalFunction lucas(long m) {
  return fibonacci(m - 1) + fibonacci(m + 1);
}

/// x = square²·rest, where small primes divide the integer `rest` once at most.
std::pair<Rational, Integer> split_square(const Rational& x) {
  Integer rest = x.get_num() * x.get_den();
  Rational square = fraction(1, x.get_den());
  for (long p = 2; p < 1000; ++p) {
    for (; rest % (p * p) == 0; rest /= p * p) square *= p;
  }
  return {square, rest};
}

std::string root_text(const Rational& x) {
  const auto [square, rest] = split_square(x);
  if (rest == 1) return square.get_str();
  ProductText text;
  text.include(Factored(square));
  text.include("sqrt(" + rest.get_str() + ")");
  return text.to_string();
}

/// Adds h·(a·F(x) + b·F(x+1)) for x = stride·n, as one Fibonacci or Lucas number if it is one.
void add_fibonacci(ClosedForm& form, const AnchoredTerm& h, const RationalFunction& a,
                   const RationalFunction& b, long stride, const Shift& sigma) {
  const auto add = [&](const RationalFunction& multiple, bool is_lucas, long offset) {
    const Polynomial index = Polynomial(sigma.index()) * stride + offset;
    form.add(h.times(multiple, sigma),
             {(is_lucas ? "lucas(" : "fibonacci(") + index.to_string() + ")",
              [=](long n) { return (is_lucas ? lucas : fibonacci)(stride * n + offset); }});
  };
  for (long offset = 0; offset <= most_stride; offset = offset > 0 ? -offset : 1 - offset) {
    for (const bool is_lucas : {false, true}) {
      const RationalFunction low = (is_lucas ? lucas : fibonacci)(offset - 1);
      const RationalFunction high = (is_lucas ? lucas : fibonacci)(offset);
      if (a * high == b * low) return add(low.is_zero() ? b / high : a / low, is_lucas, offset);
    }
  }
  add(a, false, 0);
  add(b, false, 1);
}

/// The solutions h·(multiples[0]·u(n) + multiples[1]·u(n+1)), or h·multiples[0] without a basis.
struct Family {
  Factored quotient;
  const QuadraticBasis* basis;
  std::vector<std::array<RationalFunction, 2>> solutions = {};
};

// Times a reciprocal power of a root, such a solution has a hypergeometric part, which gives h.
// Its shifts are then Y·h·(u(n), u(n+1)), for a matrix Y that the shift of a module fixes.
void add_families(std::vector<Family>& families, const Operator& op, const QuadraticBasis& basis) {
  const Ring& ring = op.ring();
  const ModuleElement solution = generic_solution(op);
  const Operator reciprocal(ring, {1, Rational(-basis.trace), basis.norm});
  const OreModule forms = dual(solution.module());
  const Matrix step = companion_matrix(Operator(ring, {basis.norm, Rational(-basis.trace), 1}));
  for (const HypergeometricSolutions& found : hypergeometric_solutions(
           annihilator(tensor_product(solution, generic_solution(reciprocal))))) {
    Family& family = families.emplace_back(Family{found.quotient, &basis});
    const Factored backward =
        Factored(op.leading_coefficient()) * pow(found.quotient, -1).poles(shift_of(op).variable());
    const OreModule twisted(ring, found.quotient.expand() * step);
    for (const Vector& y : horizontal_vectors(tensor_product(forms, twisted), backward))
      family.solutions.push_back({y[0], y[1]});
  }
}

std::vector<Family> families_of(const std::vector<HypergeometricSolutions>& terms) {
  std::vector<Family> families;
  for (const auto& [quotient, multiples] : terms) {
    families.push_back({quotient, nullptr});
    for (const RationalFunction& y : multiples) families.back().solutions.push_back({y, 0});
  }
  return families;
}

/// The values of each solution at so many indices from the anchor, at which its term is 1.
Matrix casoratian(const std::vector<Family>& families, const Shift& sigma, long anchor,
                  long count) {
  std::vector<Vector> columns;
  for (const auto& [quotient, basis, solutions] : families) {
    const RationalFunction step = quotient.expand();
    for (const auto& [a, b] : solutions) {
      Vector& column = columns.emplace_back();
      RationalFunction h = 1;
      for (long n = anchor; n < anchor + count; h *= sigma.at(step, n++))
        column.push_back(h *
                         sigma.at(basis == nullptr ? a : a * basis->u(n) + b * basis->u(n + 1), n));
    }
  }
  return Matrix::from_columns(count, std::move(columns));
}

/// The combination with the sequence's values. Either all solve one recurrence of this order, or
/// the sequence is known to be a combination, whose constants must then be unique.
std::optional<ClosedForm> fitted(const std::vector<Family>& families,
                                 const std::function<RationalFunction(long)>& sequence,
                                 const Shift& sigma, long least, std::optional<long> order) {
  constexpr long most_factored_degree = 40;
  Threshold threshold(sigma, least);
  long count = 0;
  for (const Family& family : families) {
    for (const auto& [a, b] : family.solutions) threshold.pass_poles({a, b});
    for (const auto& entry : family.quotient.factors()) threshold.pass_roots(entry.first);
    count += std::ssize(family.solutions);
  }
  ClosedForm form{.from = threshold.value()};
  const long anchor = form.from;
  const Matrix values = casoratian(families, sigma, anchor, order.value_or(count + 1));
  if (!order && !kernel(values).vectors.empty()) return std::nullopt;
  Vector state;
  while (state.size() < values.row_count()) state.push_back(sequence(anchor + std::ssize(state)));
  const std::optional<Vector> constants = solve(values, state);
  if (!constants) return std::nullopt;

  auto constant = constants->begin();
  for (const auto& [quotient, basis, solutions] : families) {
    RationalFunction a;
    RationalFunction b;
    for (const auto& solution : solutions) {
      a += *constant * solution[0];
      b += *constant++ * solution[1];
    }
    if (a.is_zero() && b.is_zero()) continue;
    const AnchoredTerm h{quotient, anchor, 1};
    if (basis == nullptr && !order && a.numerator().total_degree() > most_factored_degree) {
      const RationalFunction large = a.numerator() / a.numerator().content();
      form.add(h.times(a / large, sigma),
               {"(" + readable(large) + ")", [=](long n) { return sigma.at(large, n); }});
    } else if (basis == nullptr) {
      form.add(h.times(a, sigma));
    } else {
      basis->add_to(form, h, a, b, sigma);
    }
  }
  return form;
}

}  // namespace

QuadraticBasis QuadraticBasis::of(const Rational& trace, const Rational& norm) {
  for (long stride = 1; stride <= most_stride; ++stride) {
    const Rational own = *lucas(stride).as_rational();
    const long sign = stride % 2 == 0 ? 1 : -1;
    if (trace * trace * sign == own * own * norm) return {own, sign, stride};
  }
  return {trace, norm};
}

RationalFunction QuadraticBasis::u(long n) const {
  Rational low = 0;
  Rational high = 1;
  for (long i = 0; i < n; ++i) low = std::exchange(high, Rational(trace * high - norm * low));
  return low;
}

void QuadraticBasis::add_to(ClosedForm& form, const AnchoredTerm& h, const RationalFunction& a,
                            const RationalFunction& b, const Shift& sigma) const {
  if (stride > 0) {
    return add_fibonacci(form, h, (a + b * fibonacci(stride - 1)) / fibonacci(stride), b, stride,
                         sigma);
  }
  const auto add = [&](const RationalFunction& multiple, const std::string& text,
                       const Rational& low, const Rational& high) {
    if (multiple.is_zero()) return;
    form.add(h.times(multiple, sigma), {text, [=, basis = *this](long n) {
                                          return low * basis.u(n) + high * basis.u(n + 1);
                                        }});
  };
  const std::string n = sigma.index().name();
  const Rational half = trace / 2;
  const Rational radicand = half * half - norm;
  if (radicand < 0) {  // ρⁿ·Tₙ(cos θ) is u(n+1) − half·u(n), and ρⁿ·Uₙ(cos θ) is u(n+1)
    const std::string power = norm == 1 ? "" : power_text(root_text(norm), n) + "*";
    const std::string at = "(" + n + (half < 0 ? ",-" : ",") + root_text(half * half / norm) + ")";
    add(-a / half, power + "chebyshevt" + at, -half, 1);
    return add(b + a / half, power + "chebyshevu" + at, 0, 1);
  }
  const auto power = [&](const char* sign) {
    return "(" + half.get_str() + sign + root_text(radicand) + ")^" + n;
  };
  const auto [square, rest] = split_square(radicand);
  const Rational scale = 2 * square * rest;
  add(b / 2, power("+") + "+" + power("-"), -trace, 2);
  add((a + b * half) / scale,
      "sqrt(" + rest.get_str() + ")*(" + power("+") + "-" + power("-") + ")", scale, 0);
}

std::optional<ClosedForm> direct_form(const Sequence& sequence,
                                      const std::vector<QuadraticBasis>& bases) {
  std::vector<Family> families = families_of(Solved::of(sequence).solutions());
  for (const QuadraticBasis& basis : bases) add_families(families, sequence.op(), basis);
  return fitted(families, sequence, sequence.shift(), regular_from(sequence),
                sequence.op().order());
}

std::optional<ClosedForm> combination_of(const std::vector<HypergeometricSolutions>& terms,
                                         const std::function<RationalFunction(long)>& sequence,
                                         const Shift& sigma, long least) {
  return fitted(families_of(terms), sequence, sigma, least, std::nullopt);
}

}  // namespace oremod::detail
