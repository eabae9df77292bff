"""Exact symbolic summation on Ore modules."""

from ._commands import (Result, analyze, antidifference, asymptotics, evaluate, factor, guess, ode,
                        prove, recurrence, run, telescope, term, verify)
from ._core import (Eigenspace, Element, Error, InputError, ModuleMap, NoTelescoper, OreModule,
                    Ring, Stopped, Submodule, Unsupported, differential_ring, direct_sum,
                    shift_ring, tensor_product)
from ._operators import FactoredOperator, Operator, TelescopingModule, annihilator, generic_solution
from ._sequences import Sequence, interlace
from ._sympy import to_sympy

__all__ = [
    "Eigenspace", "Element", "Error", "FactoredOperator", "InputError", "ModuleMap",
    "NoTelescoper", "Operator", "OreModule", "Result", "Ring", "Sequence", "Stopped", "Submodule",
    "TelescopingModule", "Unsupported", "analyze", "annihilator", "antidifference", "asymptotics",
    "differential_ring", "direct_sum", "factor", "generic_solution", "guess", "interlace", "ode",
    "prove", "recurrence", "run", "shift_ring", "telescope", "tensor_product", "term", "to_sympy",
    "evaluate", "verify",
]
