"""Ore modules and their elements. Modules with equal rings and connections are equal."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _core
from ._exact import Displayed, Exact, generic_values, is_scalar, matrix_from
from ._operators import FactoredOperator, Operator, tree_of
from ._rings import Ring

if TYPE_CHECKING:
    from ._relations import GroebnerBasis
    from ._submodules import Eigenspace, ModuleMap, Submodule

Rows = Iterable[Iterable[object]]


def rows_of(matrix: _core.Matrix) -> list[list[Exact]]:
    return [[Exact(entry) for entry in row] for row in zip(*matrix.columns())]


def texts_of(rows: Rows) -> list[list[str]]:
    return [[str(entry) for entry in row] for row in rows]


def matrix_latex(rows: list[list[Exact]]) -> str:
    body = r" \\ ".join(" & ".join(entry.latex() for entry in row) for row in rows)
    return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"


def sympy_matrix(rows: list[list[Exact]]) -> Any:
    import sympy
    matrix: Any = sympy.Matrix
    return matrix([[entry.to_sympy() for entry in row] for row in rows])


class OreModule(Displayed):
    """From a ring and the rows of its connection, or from a list of each. Column j of a connection
    is the image of basis element j. A SymPy matrix serves for its rows."""

    def __init__(self, ring: Ring | Sequence[Ring], connection: Any) -> None:
        rings, matrices = ([ring], [connection]) if isinstance(ring, Ring) else (ring, connection)
        self._value = _core.module(
            [each._value for each in rings],
            [matrix_from(m.tolist() if hasattr(m, "tolist") else m) for m in matrices])

    @staticmethod
    def _of(value: _core.Module) -> OreModule:
        module = OreModule.__new__(OreModule)
        module._value = value
        return module

    @property
    def rings(self) -> tuple[Ring, ...]:
        return tuple(map(Ring._of, self._value.rings()))

    @property
    def ring(self) -> Ring:
        """Of a module with one operator."""
        return Ring._of(self._value.ring())

    @property
    def dimension(self) -> int:
        return self._value.dimension()

    def ring_of(self, which: object = None) -> Ring:
        """The ring of a variable; without one, the only ring."""
        if which is None or isinstance(which, Ring):
            return which or self.ring
        return Ring._of(self._value.ring_of(str(which)))

    def along(self, which: object) -> OreModule:
        """With the operator of one ring or variable only."""
        return OreModule._of(self._value.along(self.ring_of(which)._value))

    def exact_connection(self, which: object = None) -> list[list[Exact]]:
        return rows_of(self.along(which)._value.connection())

    def connection(self, which: object = None) -> list[list[str]]:
        return texts_of(self.exact_connection(which))

    def element(self, coordinates: Iterable[object]) -> Element:
        return Element(self, coordinates)

    def basis_element(self, index: int) -> Element:
        if not 0 <= index < self.dimension:
            raise _core.InputError("the module has no basis element of this index")
        return self.element(int(i == index) for i in range(self.dimension))

    def _own(self, element: Element) -> _core.Element:
        """An element of this module or an equal one, as the library's element of this one."""
        if element.module != self:
            raise _core.InputError("the element belongs to another module")
        return self._value.element(element._value.coordinates())

    def dual(self) -> OreModule:
        return OreModule._of(self._value.dual())

    def symmetric_power(self, degree: int) -> OreModule:
        return OreModule._of(self._value.symmetric_power(degree))

    def exterior_power(self, degree: int) -> OreModule:
        return OreModule._of(self._value.exterior_power(degree))

    def submodule(self, generators: Iterable[Element]) -> Submodule:
        from ._submodules import Submodule
        return Submodule(self._value.submodule([self._own(each) for each in generators]))

    def factor(self) -> list[Submodule]:
        """Rising submodules, as many as are found."""
        from ._submodules import Submodule
        return [Submodule(part) for part in self._value.factor()]

    def quotient(self, submodule: Submodule) -> ModuleMap:
        from ._submodules import ModuleMap
        return ModuleMap._of(self._value.quotient(self.submodule(submodule.basis())._value))

    def eigenspaces(self, maps: Iterable[ModuleMap]) -> list[Eigenspace]:
        from ._submodules import Submodule
        return Submodule(self._value.whole()).eigenspaces(maps)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OreModule) and (self._value.equals(other._value) or (
            self.dimension == other.dimension and set(self.rings) == set(other.rings) and
            all(self.exact_connection(r) == other.exact_connection(r) for r in self.rings)))

    def __hash__(self) -> int:
        return hash((frozenset(self.rings), self.dimension))

    def __reduce__(self) -> tuple[Any, ...]:
        return OreModule, (self.rings, [self.exact_connection(ring) for ring in self.rings])

    def to_sympy(self, which: object = None) -> Any:
        """The connection."""
        return sympy_matrix(self.exact_connection(which))

    def latex(self) -> str:
        return r",\quad ".join(
            f"{_core.latex(ring.generator)}: {matrix_latex(self.exact_connection(ring))}"
            for ring in self.rings)

    def __repr__(self) -> str:
        generators = ", ".join(ring.generator for ring in self.rings)
        return f"<OreModule of dimension {self.dimension} in {generators or 'no operator'}>"


class Element(Displayed):
    """A vector in a module. Operators act on it by a call or a product."""

    def __init__(self, module: OreModule, coordinates: Iterable[object]) -> None:
        self._value = module._value.element(generic_values(coordinates))

    @staticmethod
    def _of(value: _core.Element) -> Element:
        return Element(OreModule._of(value.module()), value.coordinates())

    @property
    def module(self) -> OreModule:
        return OreModule._of(self._value.module())

    def exact_coordinates(self) -> list[Exact]:
        return [Exact(entry) for entry in self._value.coordinates()]

    def coordinates(self) -> list[str]:
        return [str(entry) for entry in self.exact_coordinates()]

    def is_zero(self) -> bool:
        return not any(self.exact_coordinates())

    def along(self, which: object) -> Element:
        return self.module.along(which).element(self.exact_coordinates())

    def step(self, which: object = None) -> Element:
        """The generator of a ring or a variable, applied to this element."""
        return self._under(self.module.ring_of(which).gen)

    def _under(self, operator: Operator) -> Element:
        return Element._of(operator._generic().on_element(self._value))

    def substitute(self, images: Mapping[object, object], rings: Iterable[Ring]) -> Element:
        values = {_core.Symbol(str(x)): Exact(image)._value for x, image in images.items()}
        return Element._of(self._value.substitute(values, [ring._value for ring in rings]))

    def relations(self) -> GroebnerBasis:
        """All operators that send it to 0."""
        from ._relations import basis_of
        return basis_of(self.module.rings, self._value.relations())

    def __add__(self, other: Element) -> Element:
        if not isinstance(other, Element):
            return NotImplemented
        pairs = zip(self.exact_coordinates(), self.module._own(other).coordinates())
        return self.module.element(a + Exact(b) for a, b in pairs)

    def __rmul__(self, scalar: object) -> Element:
        if not is_scalar(scalar):
            return NotImplemented
        return self.module.element(entry * scalar for entry in self.exact_coordinates())

    def __neg__(self) -> Element:
        return -1 * self

    def __sub__(self, other: Element) -> Element:
        return self + -other

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Element) and self.module == other.module
                and self.exact_coordinates() == other.exact_coordinates())

    def __hash__(self) -> int:
        return hash((self.module, *self.exact_coordinates()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Element, (self.module, self.exact_coordinates())

    def to_sympy(self) -> Any:
        return sympy_matrix([[entry] for entry in self.exact_coordinates()])

    def latex(self) -> str:
        return matrix_latex([[entry] for entry in self.exact_coordinates()])

    def __repr__(self) -> str:
        return f"<Element {self.coordinates()}>"


def annihilator(element: Element, variable: object = None) -> Operator:
    """The operator of least order that sends the element to 0, in one of its variables."""
    return Operator(element.along(variable)._value.annihilator())


def factored_annihilator(source: Any, variable: object = None, *,
                         derivative: object = None) -> Operator | FactoredOperator:
    """The same as a tree, for an element or a Function. `derivative=x` names a variable too."""
    element = source if isinstance(source, Element) else source.element
    which = variable if derivative is None else derivative
    return tree_of(element.along(which)._value.factored_annihilator())


def generic_solution(operator: Operator) -> Element:
    """The element whose annihilator is the operator."""
    return Element._of(_core.generic_solution(operator._generic()))


def direct_sum(elements: Iterable[Element]) -> Element:
    return Element._of(_core.direct_sum([each._value for each in elements]))


def tensor_product(a: Element, b: Element) -> Element:
    return Element._of(a._value.tensor_product(b._value))


def symmetric_product(first: Element, *others: Element) -> Element:
    return Element._of(_core.symmetric_product([first.module._own(x) for x in (first, *others)]))


def exterior_product(first: Element, *others: Element) -> Element:
    return Element._of(_core.exterior_product([first.module._own(x) for x in (first, *others)]))
