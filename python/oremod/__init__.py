"""Exact symbolic summation on Ore modules."""

from ._commands import (Result, analyze, antidifference, factor, prove, recurrence, run, telescope,
                        verify)
from ._core import (Eigenspace, Element, Error, InputError, ModuleMap, NoTelescoper, OreModule,
                    Ring, Stopped, Submodule, Unsupported, differential_ring, direct_sum,
                    shift_ring, tensor_product)
from ._operators import FactoredOperator, Operator, TelescopingModule, annihilator, generic_solution
from ._sympy import to_sympy

__all__ = [
    "Eigenspace", "Element", "Error", "FactoredOperator", "InputError", "ModuleMap",
    "NoTelescoper", "Operator", "OreModule", "Result", "Ring", "Stopped", "Submodule",
    "TelescopingModule", "Unsupported", "analyze", "annihilator", "antidifference",
    "differential_ring", "direct_sum", "factor", "generic_solution", "prove", "recurrence", "run",
    "shift_ring", "telescope", "tensor_product", "to_sympy", "verify",
]
