"""Prints the order of ore_algebra's telescoper and its seconds: TERM VARIABLE[,VARIABLE...]."""

import sys
import time

# Sage must come first: ore_algebra imports parts of it.
from sage.all import SR, ZZ, PolynomialRing, sage_eval
from ore_algebra import OreAlgebra


def main(text: str, variables: list[str]) -> None:
    names = ["n", *variables]
    parameters = [name for name in "abcdrtx" if name not in names]
    term = sage_eval(text, {name: SR.var(name) for name in names + parameters}
                     | {"pochhammer": lambda a, m: (a + m).gamma() / a.gamma()})
    used = [name for name in parameters if SR.var(name) in term.variables()]
    ring = PolynomialRing(ZZ, names + used)
    algebra = OreAlgebra(ring, *("S" + name for name in names))
    generators = []
    for name, shift in zip(names, algebra.gens()):
        x = SR.var(name)
        quotient = (term.subs({x: x + 1}) / term).simplify_full().canonicalize_radical()
        generators.append(ring(quotient.denominator()) * shift - ring(quotient.numerator()))
    began = time.perf_counter()
    for name in variables:
        algebra = generators[0].parent()
        generators = algebra.ideal(generators).ct(algebra("S" + name) - 1, certificates=False)
    seconds = time.perf_counter() - began
    telescoper = generators[0]
    print(telescoper.order() if hasattr(telescoper, "order") else telescoper.degree(), seconds)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2].split(","))
