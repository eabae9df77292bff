"""Operators, trees of operators, and the functions on modules that return them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from typing import Any, overload

from . import _core
from ._sympy import to_sympy


class Operator:
    """An element of an Ore ring, from a string or a SymPy expression. Products do not commute."""

    def __init__(self, source: object, ring: _core.Ring | None = None) -> None:
        if isinstance(source, _core.Operator):
            self._value = source
            return
        ring = ring or _core.shift_ring()
        if hasattr(source, "as_poly") and not isinstance(source, str):
            # SymPy's products commute, so its generator is taken to stand on the right.
            polynomial = source.as_poly(to_sympy(ring.generator))
            if polynomial is None:
                raise _core.InputError(f"an operator must be a polynomial in {ring.generator}")
            self._value = _core.Operator(ring, [str(c) for c in polynomial.all_coeffs()[::-1]])
        else:
            self._value = _core.Operator(str(source), ring)

    @property
    def ring(self) -> _core.Ring:
        return self._value.ring()

    @property
    def order(self) -> int:
        return self._value.order()

    @property
    def coefficients(self) -> list[str]:
        """Those of S^0, S^1, and so on."""
        return self._value.coefficients()

    def _coerce(self, other: object) -> _core.Operator:
        return (other if isinstance(other, Operator) else Operator(other, self.ring))._value

    def __add__(self, other: object) -> Operator:
        return Operator(self._value.plus(self._coerce(other)))

    def __neg__(self) -> Operator:
        return -1 * self

    def __sub__(self, other: object) -> Operator:
        return self + -Operator(self._coerce(other))

    def __mul__(self, other: object) -> Operator:
        return Operator(self._value.times(self._coerce(other)))

    def __rmul__(self, other: object) -> Operator:
        return Operator(self._coerce(other)) * self

    def __divmod__(self, other: object) -> tuple[Operator, Operator]:
        """self = quotient * other + remainder."""
        quotient, remainder = self._value.divide(self._coerce(other))
        return Operator(quotient), Operator(remainder)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Operator) and self._value.equals(other._value)

    def __hash__(self) -> int:
        return hash(str(self))

    @overload
    def __call__(self, argument: _core.Element) -> _core.Element: ...

    @overload
    def __call__(self, argument: str) -> str: ...

    def __call__(self, argument: object) -> object:
        """Applies the operator to an element of a module, or to a rational function."""
        if isinstance(argument, _core.Element):
            return self._value.on_element(argument)
        return self._value.on_function(str(argument))

    def gcrd(self, other: object) -> Operator:
        return Operator(self._value.gcrd(self._coerce(other)))

    def lclm(self, *others: object) -> Operator:
        return Operator(_core.lclm([self._value, *map(self._coerce, others)]))

    def expand(self) -> Operator:
        """The left multiple with polynomial coefficients and no common factor."""
        return Operator(self._value.primitive())

    def value(self) -> Operator:
        return self

    def to_sympy(self) -> Any:
        """A polynomial in the generator, which stands to the right of its coefficients."""
        return to_sympy(str(self))

    def latex(self) -> str:
        return _core.latex(str(self))

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __str__(self) -> str:
        return self._value.text()

    def __repr__(self) -> str:
        return f"Operator({str(self)!r})"


@dataclass(frozen=True)
class FactoredOperator:
    """A product, left to right, or a monic LCLM. It is expanded only on request."""

    kind: str
    children: tuple[Operator | FactoredOperator, ...]
    order: int

    def value(self) -> Operator:
        """Exactly the operator that the tree stands for."""
        values = [child.value() for child in self.children]
        if self.kind == "product":
            return reduce(Operator.__mul__, values)
        return Operator(values[0].lclm(*values[1:])._value.monic())

    def expand(self) -> Operator:
        return self.value().expand()

    def to_sympy(self) -> Any:
        return self.expand().to_sympy()

    def latex(self) -> str:
        parts = [child.latex() for child in self.children]
        if self.kind == "lclm":
            return r"\operatorname{LCLM}\left(" + ", ".join(parts) + r"\right)"
        return r" \cdot ".join(rf"\left({part}\right)" for part in parts)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __repr__(self) -> str:
        parts = [repr(child) if isinstance(child, FactoredOperator) else f"order {child.order}"
                 for child in self.children]
        return f"{self.kind}({', '.join(parts)})"


class TelescopingModule(_core.TelescopingModule):
    """The rational multiples of a term in n and k, modulo differences in k."""

    def __init__(self, term: object, n: object = "n", k: object = "k") -> None:
        super().__init__(str(term), str(n), str(k))

    def class_of(self, term: object) -> _core.Element:
        return self._class_of(str(term))


def annihilator(element: _core.Element) -> Operator:
    """The operator of least order that sends the element to 0."""
    return Operator(_core.annihilator(element))


def generic_solution(operator: Operator) -> _core.Element:
    """The element whose annihilator is the operator."""
    return _core.generic_solution(operator._value)
