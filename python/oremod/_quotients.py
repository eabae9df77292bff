"""Summation and integration, as quotients of modules."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _core
from ._modules import Element, OreModule
from ._operators import FactoredOperator, Operator, tree_of
from ._submodules import PolynomialSubmodule


class Quotient:
    """A module modulo differences or derivatives in one variable. A call gives the class of an
    element, and `module` holds those of the given ones."""

    def __init__(self, elements: Element | Iterable[Element], variable: object) -> None:
        self._given = (elements,) if isinstance(elements, Element) else tuple(elements)
        if not self._given:
            raise _core.InputError("a quotient needs at least one element")
        self.source, self.variable = self._given[0].module, str(variable)
        self._value = _core.quotient([self.source._own(f) for f in self._given], self.variable)
        self.module = OreModule._of(self._value.module())

    def __call__(self, f: Element) -> Element:
        return Element._of(self._value.apply(self.source._own(f)))

    def representative(self, element: Element) -> Element:
        return Element._of(self._value.representative(self.module._own(element)))

    def difference(self, g: Element) -> Element:
        return Element._of(self._value.difference(self.source._own(g)))

    def certificate(self, f: Element) -> Element:
        """The g with f = difference(g), checked exactly."""
        return Element._of(self._value.certificate(self.source._own(f)))

    def telescoper(self, element: Element) -> Operator | FactoredOperator:
        """The annihilator of a class, split by its poles and symmetries."""
        return tree_of(self._value.telescoper(self.module._own(element)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quotient) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self._given, self.variable))

    def __reduce__(self) -> tuple[Any, ...]:
        return Quotient, (self._given, self.variable)

    def _repr_latex_(self) -> str:
        return self.module._repr_latex_()

    def __repr__(self) -> str:
        return f"<Quotient by {self.variable}, of dimension {self.module.dimension}>"


class TelescopingModule(OreModule):
    """The rational multiples of a term in n and k, modulo differences in k."""

    def __init__(self, term: object, n: object = "n", k: object = "k") -> None:
        self._given = (str(term), str(n), str(k))
        self._value = self._of_term = _core.telescoping_module(*self._given)
        self.polynomial_submodule = PolynomialSubmodule(self._of_term.polynomial_submodule())

    def class_of(self, term: object) -> Element:
        return Element._of(self._of_term.class_of(str(term)))

    def __reduce__(self) -> tuple[Any, ...]:
        return TelescopingModule, self._given
