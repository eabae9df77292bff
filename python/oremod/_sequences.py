"""Sequences as values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import overload

from . import _core
from ._operators import Operator


class Sequence:
    """From a sum, or from an operator and its first values. Equality is a proof."""

    def __init__(self, source: object, values: Iterable[object] | None = None, *, n: object = "n",
                 define: str | Iterable[str] = ()) -> None:
        if isinstance(source, _core.Sequence):
            self._value = source
        elif values is None:
            definitions = [define] if isinstance(define, str) else list(define)
            self._value = _core.Sequence(str(source), str(n), definitions)
        else:
            op = source if isinstance(source, Operator) else Operator(source,
                                                                      _core.shift_ring(str(n)))
            self._value = _core.Sequence(op._value, [str(value) for value in values])

    @property
    def operator(self) -> Operator:
        return Operator(self._value.op())

    @property
    def start(self) -> int:
        return self._value.start()

    @property
    def valid_from(self) -> int:
        return self._value.valid_from()

    def minimal(self) -> Sequence:
        """The same values, with the least order that is found."""
        return Sequence(self._value.minimal())

    def closed_form(self) -> str | None:
        return self._value.minimal().closed_form()

    @overload
    def __getitem__(self, index: int) -> str: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence: ...

    def __getitem__(self, index: int | slice) -> str | Sequence:
        """`a[n]` is a value, and `a[r::p]` the sequence of the a(p*n + r)."""
        if not isinstance(index, slice):
            return self._value.at(index)
        if index.stop is not None:
            raise _core.InputError("a slice of a sequence has no end")
        return Sequence(self._value.section(index.step or 1, index.start or 0))

    def __add__(self, other: Sequence) -> Sequence:
        return Sequence(self._value.plus(other._value))

    def __sub__(self, other: Sequence) -> Sequence:
        return Sequence(self._value.minus(other._value))

    def __mul__(self, other: Sequence) -> Sequence:
        return Sequence(self._value.times(other._value))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._value.equals(other._value)

    def __repr__(self) -> str:
        first = ", ".join(self[n] for n in range(self.start, self.start + 6))
        return f"Sequence({first}, ...)"


def interlace(*parts: Sequence) -> Sequence:
    """The sequence that takes one value from each in turn."""
    return Sequence(_core.interlace([part._value for part in parts]))
