"""Conversion of oremod's expressions to SymPy's, which is imported only when asked for."""

from __future__ import annotations

import re
from typing import Any

_TOKEN = re.compile(r"\d+\.\d+(?:e[-+]?\d+)?|\d+|[A-Za-z_]\w*|\S")
_FUNCTIONS = {
    "pochhammer": "rf", "ceil": "ceiling", "mod": "Mod", "abs": "Abs", "min": "Min", "max": "Max",
    "doublefactorial": "factorial2", "arcsin": "asin", "arccos": "acos", "arctan": "atan",
    "arcsinh": "asinh", "arctanh": "atanh",
    **{name: name for name in """binomial factorial gamma floor sqrt exp log fibonacci lucas
       harmonic catalan legendre chebyshevt chebyshevu hermite laguerre gegenbauer
       jacobi sin cos tan cot sinh cosh tanh coth zeta polygamma polylog erf erfi
       besselj bessely besseli besselk""".split()}}
_NUMBERS = {"infinity": "oo", "pi": "pi", "E": "E", "EulerGamma": "EulerGamma",
            "CatalanConstant": "Catalan"}


class _Reader:
    """Reads what oremod writes. Nothing is evaluated as Python, and other names are symbols."""

    def __init__(self, text: str) -> None:
        import sympy

        self._sympy: Any = sympy
        self._tokens = [""] + _TOKEN.findall(text)[::-1]

    def whole(self) -> Any:
        result = self._addition()
        self._expect("")
        return result

    def _take(self, sign: str) -> bool:
        if self._tokens[-1] != sign:
            return False
        self._tokens.pop()
        return True

    def _expect(self, sign: str) -> None:
        if not self._take(sign):
            raise ValueError(f"unexpected {self._tokens[-1]!r} in an expression")

    def _addition(self) -> Any:
        terms = [self._product()]
        while self._tokens[-1] in ("+", "-"):
            terms.append(self._product() if self._tokens.pop() == "+" else -self._product())
        return self._sympy.Add(*terms)

    def _product(self) -> Any:
        factors = [self._power()]
        while self._tokens[-1] in ("*", "/"):
            factors.append(self._power() if self._tokens.pop() == "*" else 1 / self._power())
        return self._sympy.Mul(*factors)

    def _power(self) -> Any:
        if self._take("-"):
            return -self._power()
        base = self._atom()
        return base ** self._power() if self._take("^") else base

    def _atom(self) -> Any:
        if self._take("("):
            inner = self._addition()
            self._expect(")")
            return inner
        token = self._tokens.pop()
        if token.isdigit():
            return self._sympy.Integer(long_integer(token))
        if token[:1].isdigit():
            return self._sympy.Float(token)
        if not token.isidentifier():
            raise ValueError(f"unexpected {token!r} in an expression")
        if not self._take("("):
            is_number = token in _NUMBERS
            return getattr(self._sympy, _NUMBERS[token]) if is_number else self._sympy.Symbol(token)
        arguments = [self._addition()]
        while self._take(","):
            arguments.append(self._addition())
        self._expect(")")
        if token in ("sum", "product"):
            return getattr(self._sympy, token.title())(arguments[0], tuple(arguments[1:]))
        if token == "laguerre" and len(arguments) == 3:
            return self._sympy.assoc_laguerre(*arguments)
        if token in _FUNCTIONS:
            return getattr(self._sympy, _FUNCTIONS[token])(*arguments)
        return self._sympy.Function(token)(*arguments)


def long_integer(digits: str) -> int:
    """By halves, since int() refuses long strings."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    return int(long_integer(digits[:-half]) * 10**half + long_integer(digits[-half:]))


def to_sympy(text: str) -> Any:
    """An expression of a result, such as a closed form or a certificate, in SymPy."""
    return _Reader(text).whole()
