// A sum's recurrence from the public steps, with minimal() replaced by a step of our own: guess a
// shorter recurrence from the values, and keep it only if the two sequences are proved equal.

#include <iostream>

#include <oremod/oremod.hpp>

using namespace oremod;

Sequence shortened(const Sequence& proved) {
  Terms terms;
  for (long n = 0; n < 40; ++n) terms.values.push_back(proved(n).as_rational().value());
  const std::optional<GuessedRecurrence> guess = guess_recurrence(terms);
  if (!guess) return proved;
  const Sequence candidate(guess->op, 0, 0, proved);
  return candidate == proved ? candidate : proved;
}

int main() {
  const Sum sum = read_sum(Expression::parse("sum((-1)^k*binomial(n,k)*binomial(3*k,n),k,0,n)"));
  const Sequence first = sequence_of(sum);
  const Sequence least = shortened(first);
  const std::string form = closed_form(least).value().to_string();
  std::cout << "order " << first.op().order() << " -> " << least.op().order() << ": " << form
            << "\n";
  return form == "(-3)^n" ? 0 : 1;
}
