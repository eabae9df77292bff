"""The commands. Each takes strings or SymPy expressions, and the options of `run`."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from . import _core
from ._operators import FactoredOperator, Operator

_OPERATOR_KEYS = ("operator", "quotient", "remainder")


class Result:
    """The keys of the command's JSON as attributes, with operators as objects."""

    def __init__(self, stored: dict[str, Any]) -> None:
        self.json = stored

    def __getattr__(self, key: str) -> Any:
        if key == "json" or key not in self.json:
            raise AttributeError(key)
        value = self.json[key]
        if key in _OPERATOR_KEYS and isinstance(value, dict):
            return _operator_from(value, self._ring_of(value))
        if key in ("initial_values", "values"):
            return {int(n): text for n, text in value.items()}
        if key == "inhomogeneous":
            return Result({**value, "variables": self.json["variables"]})
        return value

    def __dir__(self) -> list[str]:
        return ["json", *self.json]

    def _ring_of(self, node: dict[str, Any]) -> _core.Ring:
        taken = {*self.json["variables"], *self.json.get("parameters", ())}
        generator = "S"
        while generator in taken:
            generator += "0"
        return _core.shift_ring(self.json["variables"][0], node.get("q"), generator)

    def _repr_latex_(self) -> str | None:
        return f"${self.operator.latex()}$" if "operator" in self.json else None

    def __repr__(self) -> str:
        plain = (f"{key}={value!r}" for key, value in self.json.items() if len(str(value)) < 200)
        return f"Result({', '.join(plain)})"


def _operator_from(node: dict[str, Any], ring: _core.Ring) -> Operator | FactoredOperator:
    if "coefficients" in node:
        return Operator(_core.Operator(ring, node["coefficients"]))
    kind = "lclm" if "lclm" in node else "product"
    return FactoredOperator(kind, tuple(_operator_from(c, ring) for c in node[kind]), node["order"])


def run(command: str, *inputs: object, verb: str = "", n: object = "", k: object = (),
        method: str = "factored", expand: bool = False, certificate: bool = False,
        verify: bool = False, terms: int = 0, threads: int = 0, timeout: float | None = None,
        raise_limits: int = 1, progress: Callable[[str], object] | None = None) -> Result:
    """Runs a command with the options of the command line. `k` is a symbol or a list of them."""
    job = _core.Job()
    job.command, job.verb, job.n, job.method = command, verb, str(n), method
    job.inputs = [str(each) for each in inputs]
    job.k = [str(each) for each in k] if isinstance(k, (list, tuple)) else str(k).split(",")
    job.expand, job.certificate, job.verify, job.terms = expand, certificate, verify, terms
    return Result(json.loads(_core.run(job, threads, timeout, raise_limits, progress)))


def telescope(term: object, **options: Any) -> Result:
    """The minimal telescoper, in factored form."""
    return run("telescope", term, **options)


def analyze(term: object, **options: Any) -> Result:
    """Whether a telescoper exists, and bounds on its order."""
    return run("analyze", term, **options)


def antidifference(term: object, **options: Any) -> Result:
    """Indefinite summation, with a minimal remainder."""
    return run("antidifference", term, **options)


def recurrence(expression: object, **options: Any) -> Result:
    """The proved recurrence of least order of a definite sum."""
    return run("recurrence", expression, **options)


def prove(identity: object, **options: Any) -> Result:
    """Proves or refutes 'LEFT = RIGHT', or a SymPy Eq."""
    return run("prove", identity, **options)


def factor(operator: object, **options: Any) -> Result:
    """Factors an operator in n and S."""
    text = operator if isinstance(operator, (str, Operator)) else Operator(operator)
    return run("operator", text, verb="factor", **options)


def verify(result: Result | str, **options: Any) -> Result:
    """Rechecks a result, or its stored JSON."""
    return run("verify", result if isinstance(result, str) else json.dumps(result.json), **options)
