"""Runs ore_algebra on one case, named as in cases.py. Prints the order and the seconds."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Callable
from typing import Any

# Sage must come first: ore_algebra imports parts of it.
from sage.all import SR, ZZ, PolynomialRing, sage_eval, vector
from ore_algebra import OreAlgebra, guess

from cases import APERY, FAMILIES, Case, random_operators

# What is timed. It returns the order of the operator that it found or used.
Work = Callable[[], int]
# Each holds the c with c[0]·u(k) + c[1]·u(k+1) + c[2]·u(k+2) = 0.
SEQUENCES: dict[str, Callable[[Any], list[Any]]] = {
    "harmonic": lambda k: [k + 1, -2 * k - 3, k + 2], "fibonacci": lambda k: [-1, -1, 1]}


def read(text: str, names: list[str]) -> Any:
    return sage_eval(text, {name: SR.var(name) for name in names}
                     | {"pochhammer": lambda a, m: (a + m).gamma() / a.gamma()})


def shift_quotient(term: Any, name: str, steps: int = 1) -> Any:
    x = SR.var(name)
    return (term.subs({x: x + steps}) / term).simplify_full().canonicalize_radical()


def cleared(algebra: Any, generator: str, coefficients: list[Any]) -> Any:
    ring = algebra.base_ring()
    fractions = [ring(SR(c).numerator()) / ring(SR(c).denominator()) for c in coefficients]
    common = vector(fractions).denominator()
    return sum(ring(c * common) * algebra(generator)**i for i, c in enumerate(fractions))


def eliminating(generators: list[Any], differences: list[str]) -> Work:
    def work() -> int:
        left = generators
        for difference in differences:
            algebra = left[0].parent()
            left = algebra.ideal(left).ct(algebra(difference), certificates=False)
        return int(left[0].order() if hasattr(left[0], "order") else left[0].degree())

    return work


def telescoping(case: Case) -> Work:
    names = ["n", *case.variables]
    parameters = [name for name in "abcdrtx" if name not in names]
    text, *sequence = re.split(rf"\*({'|'.join(SEQUENCES)})\(k\)", case.text)
    term = read(text, names + parameters)
    used = [name for name in parameters if SR.var(name) in term.variables()]
    algebra = OreAlgebra(PolynomialRing(ZZ, names + used), *("S" + name for name in names))
    generators = [cleared(algebra, "S" + name, [-shift_quotient(term, name), 1]) for name in names]
    if sequence:
        own = SEQUENCES[sequence[0]](SR.var("k"))
        generators[-1] = cleared(algebra, "Sk", [c / shift_quotient(term, "k", i)
                                                 for i, c in enumerate(own)])
    return eliminating(generators, [f"S{name}-1" for name in case.variables])


def whole_job(case: Case) -> Work:
    """The peer leaves the boundary terms, the least order and the values to its user."""
    parts = [telescoping(Case(text, text)) for text in case.summands]
    return lambda: max(part() for part in parts)


def integrating(case: Case) -> Work:
    base = read(case.text.split("^n")[0], ["x"])
    n, x = SR.var("n"), SR.var("x")
    algebra = OreAlgebra(PolynomialRing(ZZ, ["n", "x"]), "Sn", "Dx")
    return eliminating([cleared(algebra, "Sn", [-base / x, 1]),
                        cleared(algebra, "Dx", [(n + 1) / x - n * base.diff(x) / base, 1])], ["Dx"])


def relating(case: Case) -> Work:
    """The peer eliminates k, and leaves the boundary terms out."""
    names = [*case.options[1].split(","), "k"]
    term = read(case.text.removeprefix("sum(").removesuffix(",k,0,n)"), names)
    algebra = OreAlgebra(PolynomialRing(ZZ, names), *("S" + name for name in names))
    ideal = algebra.ideal([cleared(algebra, "S" + name, [-shift_quotient(term, name), 1])
                           for name in names])

    def work() -> int:
        found = ideal.ct(algebra("Sk-1"), certificates=False)
        return len(found[0].parent().ideal(found).vector_space_basis())

    return work


def multiplying(case: Case) -> Work:
    algebra = OreAlgebra(ZZ["x"], "Sx" if case.text == "shift" else "Dx")
    a, b = (algebra([ZZ["x"](c) for c in coefficients]) for coefficients in random_operators())
    return lambda: int(a.symmetric_product(b).order())


def far_term(case: Case) -> Work:
    """The peer is given the recurrence, and need not print the number."""
    if case.text != APERY:
        raise ValueError("the recurrence of this sum is not at hand")
    recurrence = OreAlgebra(ZZ["n"], "Sn")("(n+2)^3*Sn^2-(2*n+3)*(17*n^2+51*n+39)*Sn+(n+1)^3")

    def work() -> int:
        matrix, denominator = recurrence.forward_matrix_bsplit(int(case.options[0]))
        ZZ((matrix * vector([1, 5]))[0] / denominator)
        return int(recurrence.order())

    return work


def guessing(case: Case) -> Work:
    text = case.long_input() if case.long_input else case.text
    terms = [ZZ(term) for term in text.split(",")]
    return lambda: int(guess(terms, OreAlgebra(ZZ["n"], "Sn")).order())


def main(name: str) -> None:
    case = next(case for family in FAMILIES for case in family.cases if case.name == name)
    prepare = {"telescope": telescoping, "term": far_term, "guess": guessing,
               "relations": relating, "tensor": multiplying, "recurrence": whole_job,
               "prove": whole_job}[case.command]
    work = (integrating if "--integrate" in case.options else prepare)(case)
    began = time.perf_counter()
    order = work()
    print(order, time.perf_counter() - began)


if __name__ == "__main__":
    main(sys.argv[1])
