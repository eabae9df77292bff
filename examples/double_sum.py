"""A double sum with harmonic numbers, as two quotients."""

from oremod import Function, Quotient, factored_annihilator, shift

term = Function("binomial(n,k)*binomial(k,j)^2*harmonic(j)", [shift("n"), shift("k"), shift("j")])

inner = Quotient(term.element, "j")  # a module in n and k
outer = Quotient(inner(term.element), "k")  # a module in n
telescoper = outer.telescoper(outer(inner(term.element)))
print(telescoper.expand())

# The same sum with its range and its boundary terms.
total = term.sum("j", 0, "k").sum("k", 0, "n")
least = factored_annihilator(total.minimal(), "n")
assert divmod(telescoper.expand(), least.expand())[1] == 0
