"""Operators, and trees of operators."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from typing import Any

from . import _core
from ._exact import Displayed, Exact, generic_values, is_scalar, text_of, values_of
from ._rings import Ring, shift_ring
from ._sympy import to_sympy


class Operator(Displayed):
    """An element of an Ore ring, from a string, a SymPy expression or a list of coefficients.
    Products do not commute. In SymPy, the generator stands to the right of its coefficients."""

    def __init__(self, source: object, ring: Ring | None = None) -> None:
        if isinstance(source, _core.Operator):
            entries = source.coefficients()
            self._value = source
            if any(c.holds_constant() for c in entries):
                self._value = _core.operator(source.ring(), [c.simplified() for c in entries])
            return
        ring = ring or (source.ring if isinstance(source, Operator) else shift_ring())
        if hasattr(source, "as_poly") and not isinstance(source, str):
            polynomial = source.as_poly(to_sympy(ring.generator))
            if polynomial is None:
                raise _core.InputError(f"an operator must be a polynomial in {ring.generator}")
            source = polynomial.all_coeffs()[::-1]
        if isinstance(source, (Exact, list, tuple)):
            coefficients = [source] if isinstance(source, Exact) else source
            self._value = _core.operator(ring._value, values_of(coefficients))
        else:
            self._value = _core.parse_operator(text_of(source), ring._value)

    @property
    def ring(self) -> Ring:
        return Ring._of(self._value.ring())

    @property
    def order(self) -> int:
        return len(self._value.coefficients()) - 1

    @property
    def exact_coefficients(self) -> list[Exact]:
        """Those of S^0, S^1, and so on."""
        return [Exact(c) for c in self._value.coefficients()]

    @property
    def coefficients(self) -> list[str]:
        """The same as strings."""
        return [str(c) for c in self.exact_coefficients]

    def _generic(self) -> _core.Operator:
        generic_values(self._value.coefficients())
        return self._value

    def _coerce(self, other: object) -> Operator:
        return other if isinstance(other, Operator) else Operator(other, self.ring)

    def __add__(self, other: object) -> Operator:
        return Operator(self._value.plus(self._coerce(other)._value))

    __radd__ = __add__

    def __neg__(self) -> Operator:
        return -1 * self

    def __sub__(self, other: object) -> Operator:
        return self + -self._coerce(other)

    def __rsub__(self, other: object) -> Operator:
        return -self + other

    def __mul__(self, other: object) -> Any:
        """A product of operators, or the action on an element or a sequence."""
        if hasattr(other, "_under"):
            return self(other)
        return Operator(self._value.times(self._coerce(other)._value))

    def __rmul__(self, other: object) -> Operator:
        return Operator(self._coerce(other)._value.times(self._value))

    def __pow__(self, exponent: int) -> Operator:
        if not isinstance(exponent, int) or exponent < 0:
            raise _core.InputError("an operator's exponent must be a natural number")
        return reduce(Operator.__rmul__, [self] * exponent, self._coerce(1))

    def __divmod__(self, other: object) -> tuple[Operator, Operator]:
        """self = quotient * other + remainder."""
        quotient = Operator(self._value.quotient(self._coerce(other)._value))
        return quotient, self - quotient * other

    def __eq__(self, other: object) -> bool:
        if is_scalar(other) and self.order <= 0:
            return sum(self.exact_coefficients, Exact()) == other
        return (isinstance(other, Operator) and self.ring == other.ring
                and self.exact_coefficients == other.exact_coefficients)

    def __hash__(self) -> int:
        coefficients = self.exact_coefficients
        if self.order > 0:
            return hash(tuple(coefficients))
        return hash(coefficients[0] if coefficients else 0)

    def __call__(self, argument: object) -> Any:
        """Applies the operator to an element, a sequence or an Exact. Any other rational function
        gives a string."""
        if hasattr(argument, "_under"):
            return argument._under(self)
        value = Exact(self._value.on_value(Exact(argument)._value))
        return value if isinstance(argument, Exact) else str(value)

    def gcrd(self, other: object) -> Operator:
        return Operator(self._generic().gcrd(self._coerce(other)._generic()))

    def lclm(self, *others: object) -> Operator:
        return Operator(_core.lclm([self._coerce(each)._generic() for each in (self, *others)]))

    def monic(self) -> Operator:
        return Operator(self._value.monic())

    def expand(self) -> Operator:
        """The left multiple with polynomial coefficients and no common factor."""
        return Operator(self._value.primitive())

    def value(self) -> Operator:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Operator, (self.exact_coefficients, self.ring)

    def __str__(self) -> str:
        return self._value.text()

    def __repr__(self) -> str:
        return f"Operator({str(self)!r})"


@dataclass(frozen=True)
class FactoredOperator(Displayed):
    """A product, left to right, or a monic LCLM. It is expanded only on request."""

    kind: str
    children: tuple[Operator | FactoredOperator, ...]
    order: int

    def value(self) -> Operator:
        """Exactly the operator that the tree stands for."""
        values = [child.value() for child in self.children]
        if self.kind == "product":
            return reduce(Operator.__rmul__, reversed(values))
        return values[0].lclm(*values[1:]).monic()

    def expand(self) -> Operator:
        return self.value().expand()

    def __call__(self, argument: object) -> Any:
        return self.value()(argument)

    def to_sympy(self) -> Any:
        return self.expand().to_sympy()

    def latex(self) -> str:
        parts = [child.latex() for child in self.children]
        if self.kind == "lclm":
            return r"\operatorname{LCLM}\left(" + ", ".join(parts) + r"\right)"
        return r" \cdot ".join(rf"\left({part}\right)" for part in parts)

    def __repr__(self) -> str:
        parts = [repr(child) if isinstance(child, FactoredOperator) else f"order {child.order}"
                 for child in self.children]
        return f"{self.kind}({', '.join(parts)})"


def tree_of(tree: _core.Tree) -> Operator | FactoredOperator:
    children = tuple(map(tree_of, tree.children()))
    if not children:
        return Operator(tree.leaf())
    return FactoredOperator("lclm" if tree.is_lclm() else "product", children, tree.order())
