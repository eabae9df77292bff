"""Times a tensor product in one kind of ring. Prints the order and the seconds."""

from __future__ import annotations

import sys
import time

from cases import random_operators
from oremod import (Operator, Ring, annihilator, derivation, generic_solution, shift, symbols,
                    tensor_product)

x, = symbols("x")
RINGS = {"shift": shift(x), "derivative": derivation(x),
         "own derivation": Ring("T", delta=lambda f: x * derivation(x).gen(f)),
         "own shift": Ring("T", sigma=lambda f: f.substitute(x, x + 2))}


def main(ring: Ring) -> None:
    a, b = (generic_solution(Operator("+".join(f"({c})*{ring.generator}^{i}"
                                               for i, c in enumerate(coefficients)), ring))
            for coefficients in random_operators())
    began = time.perf_counter()
    order = annihilator(tensor_product(a, b)).order
    print(order, time.perf_counter() - began)


if __name__ == "__main__":
    main(RINGS[sys.argv[1]])
