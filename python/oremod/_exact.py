"""Exact numbers and rational functions."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

from . import _core
from ._sympy import long_integer, to_sympy


class Displayed:
    """A value whose text is an expression."""

    def to_sympy(self) -> Any:
        return to_sympy(str(self))

    def latex(self) -> str:
        return _core.latex(str(self))

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def text_of(value: object) -> str:
    """Through Decimal, since str() refuses long integers."""
    if isinstance(value, Rational):
        top, bottom = (str(Decimal(int(part))) for part in (value.numerator, value.denominator))
        return top if bottom == "1" else f"{top}/{bottom}"
    atoms = value.atoms() if hasattr(value, "atoms") else ()
    if any(atom.is_number and str(atom) == "I" for atom in atoms):
        return re.sub(r"\bI\b", "sqrt(-1)", str(value))
    return str(value)


def is_scalar(value: object) -> bool:
    return isinstance(value, (Exact, Rational, str)) or hasattr(value, "as_poly")


def _arithmetic(apply: Callable[[Exact, Exact], Exact]) -> Callable[[Exact, object], Exact]:
    def method(self: Exact, other: object) -> Any:
        return apply(self, Exact(other)) if is_scalar(other) else NotImplemented
    return method


class Exact(Displayed):
    """A rational function of symbols and of constants such as pi, from a string, an integer, a
    Fraction or a SymPy expression. An equality that cannot be decided raises Unsupported."""

    def __init__(self, source: object = 0) -> None:
        if isinstance(source, (Exact, _core.Value)):
            self._value: _core.Value = source._value if isinstance(source, Exact) else source
            return
        text = text_of(source)
        try:
            self._value = (_core.evaluate if re.search(r"\bE\b", text) else _core.parse_value)(text)
        except _core.InputError:  # it is not rational on its face
            self._value = _core.evaluate(text)

    __add__ = __radd__ = _arithmetic(lambda a, b: Exact(a._value.plus(b._value).simplified()))
    __mul__ = __rmul__ = _arithmetic(lambda a, b: Exact(a._value.times(b._value).simplified()))
    __sub__ = _arithmetic(lambda a, b: a + -b)
    __rsub__ = _arithmetic(lambda a, b: b + -a)
    __truediv__ = _arithmetic(lambda a, b: a * b**-1)
    __rtruediv__ = _arithmetic(lambda a, b: b * a**-1)

    def __neg__(self) -> Exact:
        return self * -1

    def __pow__(self, exponent: object) -> Exact:
        if not isinstance(exponent, int):
            return Exact(f"({self})^({Exact(exponent)})")
        if exponent < 0 and not self:
            raise ZeroDivisionError("division by zero")
        return Exact(self._value.power(exponent).simplified())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (Exact, Rational)) and self._value.equals(Exact(other)._value)

    def __bool__(self) -> bool:
        return self != 0

    def __lt__(self, other: object) -> bool:
        gap = self - other
        if not gap:
            return False
        low, high = gap.enclosure(10)
        if low <= 0 <= high:
            raise _core.Unsupported(f"the sign of {gap} is not known")
        return high < 0

    def __gt__(self, other: object) -> bool:
        return Exact(other) < self

    def __le__(self, other: object) -> bool:
        return not self > other

    def __ge__(self, other: object) -> bool:
        return not self < other

    def __hash__(self) -> int:
        # Equal values may name their constants in different ways.
        if self._value.holds_constant():
            return 0
        fraction = self.as_fraction()
        return hash(str(self) if fraction is None else fraction)

    def as_fraction(self) -> Fraction | None:
        parts = re.fullmatch(r"(-?)(\d+)(?:/(\d+))?", str(self))
        if parts is None:
            return None
        size = Fraction(long_integer(parts[2]), long_integer(parts[3] or "1"))
        return -size if parts[1] else size

    def enclosure(self, digits: int = 30) -> tuple[Decimal, Decimal]:
        """Two decimals, between which a real number provably lies."""
        low, high = self._value.enclosure(digits)
        return Decimal(low), Decimal(high)

    def __float__(self) -> float:
        return float(self.enclosure(20)[0])

    def __int__(self) -> int:
        fraction = self.as_fraction()
        if fraction is None or fraction.denominator != 1:
            raise ValueError(f"{self} is no integer")
        return fraction.numerator

    def substitute(self, symbol: object, value: object) -> Exact:
        if self._value.holds_constant() or re.search(r"\^[^\W\d]", str(self)):
            return Exact(self._value.with_value(str(symbol), Exact(value)._value))
        return Exact(self._value.substitute(str(symbol), Exact(value)._value).simplified())

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __reduce__(self) -> tuple[Any, ...]:
        return Exact, (str(self),)

    def __str__(self) -> str:
        return self._value.text()

    def __repr__(self) -> str:
        return f"Exact({str(self)!r})"


def symbols(names: str) -> tuple[Exact, ...]:
    """The symbols of some names, which blanks or commas part."""
    return tuple(Exact(name) for name in names.replace(",", " ").split())


def values_of(entries: Iterable[object]) -> list[_core.Value]:
    return [Exact(entry)._value for entry in entries]


def generic_values(entries: Iterable[object]) -> list[_core.Value]:
    """For linear algebra, which takes each constant as a parameter."""
    values = values_of(entries)
    if not _core.are_generic(values):
        raise _core.Unsupported("this takes no constants with relations, as sqrt(2) has; "
                                "the commands and sequences do")
    return values


def matrix_from(rows: Iterable[Iterable[object]], width: int = 0) -> _core.Matrix:
    table = [values_of(row) for row in rows]
    generic_values(entry for row in table for entry in row)
    if len({len(row) for row in table}) > 1:
        raise _core.InputError("the rows of a matrix must have one length")
    return _core.matrix(len(table), list(map(list, zip(*table))) if table else [[]] * width)


def kernel(columns: Iterable[Iterable[object]]) -> list[list[Exact]]:
    """A basis of the linear relations among some vectors."""
    table = [values_of(column) for column in columns]
    matrix = matrix_from(matrix_from(table).columns(), len(table))
    return [[Exact(entry) for entry in vector] for vector in _core.kernel(matrix)]
