"""Sequences as values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, overload

from . import _core
from ._exact import Exact, is_scalar, values_of
from ._functions import definitions_of
from ._operators import Operator
from ._rings import shift_ring
from ._sympy import to_sympy


class Sequence:
    """From a sum, or from an operator and its first values. Equality is a proof."""

    def __init__(self, source: object, values: Iterable[object] | None = None, *, n: object = "n",
                 define: str | Iterable[str] = ()) -> None:
        if isinstance(source, _core.Sequence):
            self._value = source
        elif values is None:
            known = definitions_of([define] if isinstance(define, str) else define)
            self._value = _core.read_sequence(str(source), str(n), known)
        else:
            op = source if isinstance(source, Operator) else Operator(source, shift_ring(n))
            self._value = _core.sequence(op._value, values_of(values))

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

    def __call__(self, index: int) -> Exact:
        return Exact(self._value.at(index))

    @overload
    def __getitem__(self, index: int) -> str: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence: ...

    def __getitem__(self, index: int | slice) -> str | Sequence:
        """`a[n]` is a value as a string, and `a[r::p]` the sequence of the a(p*n + r)."""
        if not isinstance(index, slice):
            return str(self(index))
        if index.stop is not None:
            raise _core.InputError("a slice of a sequence has no end")
        step = 1 if index.step is None else index.step
        return Sequence(self._value.section(step, index.start or 0))

    def _coerce(self, other: object) -> _core.Sequence:
        """A rational function of the index is a sequence too."""
        if isinstance(other, Sequence):
            return other._value
        if not is_scalar(other):
            raise TypeError(f"a sequence does not combine with {type(other).__name__}")
        ring = self.operator.ring
        return Operator(Exact(other), ring)._value.on_sequence(Sequence(ring.gen - 1, [1])._value)

    def _under(self, operator: Operator) -> Sequence:
        return Sequence(operator._value.on_sequence(self._value))

    def __add__(self, other: object) -> Sequence:
        return Sequence(self._value.plus(self._coerce(other)))

    def __mul__(self, other: object) -> Sequence:
        return Sequence(self._value.times(self._coerce(other)))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Sequence:
        return self * -1

    def __sub__(self, other: object) -> Sequence:
        return self + -Sequence(self._coerce(other))

    def __rsub__(self, other: object) -> Sequence:
        return -self + other

    def __hash__(self) -> int:
        return hash((self.start, self(self.start), self(self.start + 1)))

    def __reduce__(self) -> tuple[Any, ...]:
        values = {n: Exact(value) for n, value in self._value.initial_values().items()}
        return _restored, (self.operator, self.valid_from, self.start, values)

    def to_sympy(self) -> Any:
        """The closed form, which holds from minimal().valid_from on."""
        form = self.closed_form()
        if form is None:
            raise _core.Unsupported("the sequence has no closed form that is known")
        return to_sympy(form)

    def _repr_latex_(self) -> str:
        first = ", ".join(self(n).latex() for n in range(self.start, self.start + 6))
        return rf"${first}, \ldots$"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._value.equals(other._value)

    def __repr__(self) -> str:
        first = ", ".join(self[n] for n in range(self.start, self.start + 6))
        return f"Sequence({first}, ...)"


def _restored(op: Operator, valid_from: int, start: int, values: dict[int, Exact]) -> Sequence:
    known = {n: value._value for n, value in values.items()}
    return Sequence(_core.sequence_from(op._value, valid_from, start, known))


def interlace(*parts: Sequence) -> Sequence:
    """The sequence that takes one value from each in turn."""
    return Sequence(_core.interlace([part._value for part in parts]))
