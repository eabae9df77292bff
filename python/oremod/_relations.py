"""Operators in several generators."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from . import _core
from ._exact import Displayed, Exact
from ._modules import Element
from ._rings import Ring


@dataclass(frozen=True)
class Relation(Displayed):
    """Each term has an exponent for each ring, and a coefficient that stands on its left. The
    leading one comes first."""

    rings: tuple[Ring, ...]
    terms: tuple[tuple[tuple[int, ...], Exact], ...]

    def __call__(self, element: Element) -> Element:
        total = element.__rmul__(0)
        for exponents, coefficient in self.terms:
            image = element
            for ring, exponent in zip(self.rings, exponents):
                image = (ring.gen**exponent)(image)
            total += image.__rmul__(coefficient)
        return total

    def __str__(self) -> str:
        def term(exponents: tuple[int, ...], coefficient: Exact) -> str:
            powers = [ring.generator + f"^{e}" * (e > 1) for ring, e in zip(self.rings, exponents)
                      if e > 0]
            return "*".join([f"({coefficient})", *powers])
        return "+".join(term(*each) for each in self.terms)

    def __repr__(self) -> str:
        return f"<Relation {self}>"


@dataclass(frozen=True)
class GroebnerBasis(Displayed):
    """The staircase has the monomials that no leading one divides. For a Function, the relations
    hold at the integers where no condition is negative; without conditions they are formal."""

    relations: tuple[Relation, ...]
    staircase: tuple[tuple[int, ...], ...]
    conditions: tuple[Exact, ...] | None = None

    @property
    def rank(self) -> int:
        return len(self.staircase)

    def __iter__(self) -> Iterator[Relation]:
        return iter(self.relations)

    def to_sympy(self) -> list[object]:
        return [each.to_sympy() for each in self]

    def latex(self) -> str:
        body = r" \\ ".join(each.latex() for each in self)
        return rf"\begin{{array}}{{l}} {body} \end{{array}}"


def basis_of(rings: tuple[Ring, ...], basis: _core.Basis,
             conditions: tuple[Exact, ...] | None = None) -> GroebnerBasis:
    relations = (Relation(rings, tuple((tuple(powers), Exact(c)) for powers, c in each.terms))
                 for each in basis.relations)
    return GroebnerBasis(tuple(relations), tuple(map(tuple, basis.staircase)), conditions)
