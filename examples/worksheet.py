"""Van Hoeij's worksheet, step by step: a telescoper from a submodule and a symmetry."""

from oremod import FactoredOperator, TelescopingModule, annihilator

TERM = "binomial(n,k)^7/(2*n+3*k)"
module = TelescopingModule(TERM)  # M
polynomials = module.polynomial_submodule  # N
h = module.class_of(TERM)

right = annihilator(module.quotient(polynomials)(h))
print(f"order {right.order} removes the denominator")

rest = right(h)  # lies in N
parts = polynomials.eigenspaces(polynomials.automorphisms())
left = tuple(annihilator(part.project(rest)) for part in parts)
for factor, part in zip(left, parts):
    print(f"order {factor.order} where {part.description}")

multiple = FactoredOperator("lclm", left, sum(factor.order for factor in left))
telescoper = FactoredOperator("product", (multiple, right), multiple.order + right.order)
assert telescoper.order == 10 and telescoper.expand() == annihilator(h)
