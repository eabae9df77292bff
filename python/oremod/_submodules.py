"""Maps, submodules and eigenspaces."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _core
from ._exact import Displayed, Exact, matrix_from
from ._modules import (Element, OreModule, Rows, matrix_latex, rows_of, sympy_matrix,
                       texts_of)


class ModuleMap(Displayed):
    """A linear map that commutes with the operators. Column j is the image of basis element j."""

    def __init__(self, source: OreModule, target: OreModule, matrix: Rows, name: str = "") -> None:
        rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
        entries = matrix_from(rows, source.dimension)
        self._value = _core.map(source._value, target._value, entries, name)

    @staticmethod
    def _of(value: _core.Map) -> ModuleMap:
        own = ModuleMap.__new__(ModuleMap)
        own._value = value
        return own

    @property
    def name(self) -> str:
        return self._value.name()

    @property
    def source(self) -> OreModule:
        return OreModule._of(self._value.source())

    @property
    def target(self) -> OreModule:
        return OreModule._of(self._value.target())

    def exact_matrix(self) -> list[list[Exact]]:
        return rows_of(self._value.matrix())

    def matrix(self) -> list[list[str]]:
        return texts_of(self.exact_matrix())

    def kernel(self) -> Submodule:
        return Submodule(self._value.kernel())

    def __call__(self, element: Element) -> Element:
        return Element._of(self._value.apply(self.source._own(element)))

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, ModuleMap) and self.source == other.source
                and self.target == other.target and self.exact_matrix() == other.exact_matrix())

    def __hash__(self) -> int:
        return hash((self.source, self.target))

    def __reduce__(self) -> tuple[Any, ...]:
        return ModuleMap, (self.source, self.target, self.exact_matrix(), self.name)

    def to_sympy(self) -> Any:
        return sympy_matrix(self.exact_matrix())

    def latex(self) -> str:
        return matrix_latex(self.exact_matrix())

    def __repr__(self) -> str:
        return f"<ModuleMap {self.name or self.matrix()}>"


class Submodule(Displayed):
    """A subspace that the operators preserve. OreModule.submodule() makes one."""

    def __init__(self, value: _core.Submodule) -> None:
        self._value = value
        self.inclusion = ModuleMap._of(value.inclusion())

    @property
    def module(self) -> OreModule:
        """The submodule as a module of its own."""
        return self.inclusion.source

    @property
    def ambient(self) -> OreModule:
        return self.inclusion.target

    @property
    def dimension(self) -> int:
        return self.module.dimension

    def basis(self) -> list[Element]:
        return [self.ambient.element(v) for v in self.inclusion._value.matrix().columns()]

    def __contains__(self, element: Element) -> bool:
        return self._value.contains(self.ambient._own(element))

    def restrict(self, element: Element) -> Element:
        return Element._of(self._value.restrict(self.ambient._own(element)))

    def eigenspaces(self, maps: Iterable[ModuleMap]) -> list[Eigenspace]:
        module = self.module
        own = [each if each._value.source().equals(module._value) else
               ModuleMap(module, module, each.exact_matrix(), each.name) for each in maps]
        return [Eigenspace(part, self) for part in self._value.eigenspaces([m._value for m in own])]

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Submodule) and self.ambient == other.ambient
                and self.dimension == other.dimension and all(v in self for v in other.basis()))

    def __hash__(self) -> int:
        return hash((self.ambient, self.dimension))

    def __reduce__(self) -> tuple[Any, ...]:
        return OreModule.submodule, (self.ambient, self.basis())

    def to_sympy(self) -> Any:
        return self.inclusion.to_sympy()

    def latex(self) -> str:
        return self.inclusion.latex()

    def __repr__(self) -> str:
        return f"<Submodule of dimension {self.dimension} in {self.ambient.dimension}>"


class Eigenspace(Submodule):
    """One summand of a submodule that maps have split. It pickles as a Submodule."""

    def __init__(self, value: _core.Eigenspace, whole: Submodule) -> None:
        super().__init__(value)
        self._project, self._whole = value.project, whole
        self.description = value.description()

    def project(self, element: Element) -> Element:
        """The component of an element of what was split, or of its ambient module."""
        home = self._whole.module if element.module == self._whole.module else self._whole.ambient
        return Element._of(self._project(home._own(element)))


class PolynomialSubmodule(Submodule):
    """N, the classes without a true pole."""

    def __init__(self, value: _core.PolynomialSubmodule) -> None:
        super().__init__(value)
        self._automorphisms = value.automorphisms

    def automorphisms(self) -> list[ModuleMap]:
        return [ModuleMap._of(each) for each in self._automorphisms()]
