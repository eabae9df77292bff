"""Ore rings."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar

from . import _core
from ._exact import Exact

if TYPE_CHECKING:
    from ._operators import Operator

_Map = Callable[[Exact], object]


def _on_values(function: _Map | None) -> Callable[[_core.Value], _core.Value] | None:
    if function is None:
        return None
    given: _Map = function
    return lambda value: Exact(given(Exact(value)))._value


class Ring:
    """The operators with generator * a = sigma(a) * generator + delta(a). A ring of your own is
    given by those two functions, and pickles if they do."""

    # The library hands back a ring of your own without its functions, so they are looked up here.
    _own: ClassVar[list[Ring]] = []

    def __init__(self, generator: str, sigma: _Map | None = None,
                 delta: _Map | None = None) -> None:
        self._value = _core.own_ring(generator, _on_values(sigma), _on_values(delta))
        self._maps = (sigma, delta)
        Ring._own.append(self)

    @staticmethod
    def _of(value: _core.Ring) -> Ring:
        for own in Ring._own:
            if own._value.equals(value):
                return own
        ring = Ring.__new__(Ring)
        ring._value = value
        return ring

    @property
    def generator(self) -> str:
        return self._value.generator()

    @property
    def variable(self) -> str | None:
        """The index of a shift, or the x of d/dx."""
        symbol = self._value.variable()
        return None if symbol is None else symbol.name()

    @property
    def q(self) -> str | None:
        symbol = self._value.q()
        return None if symbol is None else symbol.name()

    @property
    def kind(self) -> str:
        """One of shift, q_shift, derivative and other."""
        if self._value.is_shift():
            return "q_shift" if self.q else "shift"
        return "derivative" if self.variable else "other"

    @property
    def gen(self) -> Operator:
        """The generator, as an operator."""
        from ._operators import Operator
        return Operator([0, 1], self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ring) and self._value.equals(other._value)

    def __hash__(self) -> int:
        return hash((self.kind, self.variable))

    def __reduce__(self) -> tuple[Any, ...]:
        if self.kind == "other":
            return Ring, (self.generator, *self._maps)
        if self.kind == "derivative":
            return differential_ring, (self.variable, self.generator)
        return shift_ring, (self.variable, self.q, self.generator)

    def _repr_latex_(self) -> str:
        field = "" if self.variable is None else f"({_core.latex(self.variable)})"
        return rf"$K{field}\langle {_core.latex(self.generator)}\rangle$"

    def __repr__(self) -> str:
        if self.kind == "other":
            return f"Ring({self.generator!r}, ...)"
        function, arguments = self.__reduce__()
        return f"{function.__name__}{arguments!r}"


def shift_ring(n: object = "n", q: object = None, generator: str = "S") -> Ring:
    return Ring._of(_core.shift_ring(str(n), None if q is None else str(q), generator))


def differential_ring(x: object = "x", generator: str = "D") -> Ring:
    return Ring._of(_core.differential_ring(str(x), generator))


def shift(index: object, q: object = None) -> Ring:
    """With a generator such as Sn."""
    return shift_ring(index, q, f"S{index}")


def derivation(x: object) -> Ring:
    """With a generator such as Dx."""
    return differential_ring(x, f"D{x}")
