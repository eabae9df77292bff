#pragma once

// Closed forms while they are built: terms times functions whose values are known.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <oremod/factor/solutions.hpp>
#include <oremod/sequences/detail/term_text.hpp>
#include <oremod/sequences/sequence.hpp>

namespace oremod::detail {

/// A hypergeometric term, from an index past the zeros and poles of its quotient.
struct AnchoredTerm {
  Factored quotient;
  long index;
  RationalFunction value;

  /// The term with this quotient that is 1 at the first such index from `least` on.
  static AnchoredTerm unit(const Factored& quotient, long least, const Shift& sigma);
  /// For n ≥ index.
  RationalFunction at(long n, const Shift& sigma) const;
  /// For a multiple that is not 0.
  AnchoredTerm times(const RationalFunction& multiple, const Shift& sigma) const;
  /// As a text that has a value at every n from `first` on, and those values.
  struct Written {
    TermText text;
    std::function<RationalFunction(long)> values;
  };
  std::optional<Written> write(long first, const Shift& sigma) const;
};

/// A function of n that is no term, such as harmonic(2*n). It is 1 if its text is empty.
struct Special {
  std::string text = {};
  std::function<RationalFunction(long)> at = [](long /*n*/) { return RationalFunction(1); };
};

/// A sequence equals the total of the parts from an index on.
struct ClosedForm {
  struct Part {
    AnchoredTerm term;
    Special special = {};
  };
  std::vector<Part> parts = {};
  long from = 0;

  /// Raises `from` to the term's index.
  void add(AnchoredTerm term, Special special = {});
  /// For n ≥ from.
  RationalFunction at(long n, const Shift& sigma) const;
  /// A text that equals the sequence from `first` on.
  std::optional<std::string> write(const std::function<RationalFunction(long)>& sequence,
                                   const Shift& sigma, long first) const;
};

/// Two independent solutions of a recurrence of order 2 with constant coefficients.
struct QuadraticBasis {
  /// u(n+2) = trace·u(n+1) − norm·u(n).
  Rational trace;
  Rational norm;
  /// They are fibonacci(stride·n) and its shift, unless this is 0.
  long stride = 0;

  /// For the roots of an irreducible polynomial, up to a rational factor.
  static QuadraticBasis of(const Rational& trace, const Rational& norm);
  /// Adds h·(a·u(n) + b·u(n+1)), where u(0) = 0 and u(1) = 1.
  void add_to(ClosedForm& form, const AnchoredTerm& h, const RationalFunction& a,
              const RationalFunction& b, const Shift& sigma) const;
  RationalFunction u(long n) const;
};

/// As a combination of hypergeometric terms, alone or times the solutions of the bases.
std::optional<ClosedForm> direct_form(const Sequence& sequence,
                                      const std::vector<QuadraticBasis>& bases = {});

/// Of a sequence that is a combination of these terms from `least` on. Nothing if they are
/// dependent.
std::optional<ClosedForm> combination_of(const std::vector<HypergeometricSolutions>& terms,
                                         const std::function<RationalFunction(long)>& sequence,
                                         const Shift& sigma, long least);

/// The solution of a(n+1) − quotient·a(n) = right that equals the sequence. Sums that remain are
/// over `variable`, and no function in it is needed before `first`.
std::optional<ClosedForm> summed_form(const Sequence& sequence, const Factored& quotient,
                                      const ClosedForm& right, Symbol variable, long first);

}  // namespace oremod::detail
