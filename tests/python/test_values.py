"""The typed values: arithmetic, equality, hashes, pickles, display and SymPy."""

import pickle
from fractions import Fraction

import pytest
import sympy

import oremod
from oremod import (Exact, Function, Operator, OreModule, Quotient, Ring, Sequence, annihilator,
                    derivation, generic_solution, shift, shift_ring, symbols)

n, k, x = symbols("n k x")
S = shift_ring().gen


def euler(f):
    return x * oremod.differential_ring("x").gen(f)


def values():
    term = Function("binomial(n,k)^2*harmonic(k)", [shift(n), shift(k)])
    module = oremod.TelescopingModule("binomial(n,k)^4/(n+k+1)")
    part = module.polynomial_submodule
    return [Exact("(n+1)/3"), Exact("sqrt(2)+pi"), shift(n, "q"), derivation(x), (n + 1) * S**2 - 2,
            oremod.telescope("binomial(n,k)^3/(2*n+3*k)").operator, term, term.element,
            term.element.module, term.relations(), Quotient(term.element, k), module, part,
            part.automorphisms()[0], term.sum(k, 0, n).minimal(), Sequence("S^2-S-1", [0, 1]),
            Sequence("sum(1/k,k,1,n)/(n-3)")]


@pytest.mark.parametrize("index", range(len(values())))
def test_values_pickle_hash_and_display(index):
    others = values()
    value = others.pop(index)
    copy = pickle.loads(pickle.dumps(value))
    assert copy == value and hash(copy) == hash(value)
    assert value not in others
    assert value._repr_latex_().startswith("$")


def test_numbers_are_exact():
    f = Sequence("S^2-S-1", [0, 1])
    assert f[3] + f[4] == "23" and f(3) + f(4) == 5
    assert Exact("1/3") + Fraction(2, 3) == 1 and hash(Exact(7) / 2) == hash(Fraction(7, 2))
    assert Exact("sqrt(2)") * Exact("sqrt(8)") == 4 and Exact("22/7") > Exact("pi") > 3
    assert int(Exact(10**5000 + 1) - 10**5000) == 1
    assert (n**2 / (k + 1)).substitute(k, n - 1) == n
    with pytest.raises(ZeroDivisionError):
        n / (Exact("sqrt(2)")**2 - 2)


def test_operators_are_written_as_on_paper():
    assert (n + 1) * S**2 - 2 == Operator("(n+1)*S^2-2")
    assert 1 + S == S + 1 and 1 - S == -(S - 1) and S * n == (n + 1) * S
    assert sympy.Symbol("n") * S == n * S
    assert (S - 1)(n**2) == 2 * n + 1 and (S - 1)("n^2") == "2*n+1"
    with pytest.raises(oremod.Unsupported):
        Exact("q^n") * S


def test_sequences_combine_with_scalars_and_operators():
    f = Sequence("S^2-S-1", [0, 1])
    assert [(2 * f)(5), (1 - f)(5), (n * f)(5), (S * f)(5)] == [10, -4, 25, 8]
    assert (S**2 - S)(f) == f


def test_sympy_goes_both_ways():
    m, j = sympy.symbols("m j")
    number = sympy.sqrt(2) / m + sympy.pi
    assert sympy.simplify(Exact(number).to_sympy() - number) == 0
    total = sympy.Sum(sympy.binomial(m, j)**2, (j, 0, m))
    assert Function(total, [shift(m)]).to_sympy() == total
    matrix = sympy.Matrix([[0, m], [1, 1]])
    assert OreModule(shift(m), matrix).to_sympy() == matrix
    assert oremod.recurrence(total, n=m, terms=3).exact("terms") == [1, 2, 6]


def test_a_ring_of_ones_own():
    ring = Ring("T", delta=euler)
    theta = ring.gen
    assert ring.kind == "other" and theta * x == x * theta + x
    powers = oremod.direct_sum([generic_solution(theta - e) for e in (1, 2, 5)])
    assert annihilator(powers) == (theta - 1) * (theta - 2) * (theta - 5)
    assert str(pickle.loads(pickle.dumps(theta * x))) == str(theta * x)


def test_relations_and_certificates():
    basis = Function("legendre(n,x)", [shift(n), derivation(x)]).relations()
    assert basis.rank == 2 and basis.conditions == (n,)
    assert basis.relations[1].terms == (((0, 2), x**2 - 1), ((0, 1), 2 * x), ((0, 0), -n * (n + 1)))
    assert oremod.relations("binomial(n,k)", n=["n", "k"]).rank == 1

    term = Function("binomial(n,k)", [shift(n), shift(k)])
    summed = Quotient(term.element, k)
    image = summed.telescoper(summed(term.element))(term.element)
    assert summed.certificate(image) == k / (k - n - 1) * term.element
    series = Function("x^k/k!^2", [derivation(x), shift(k)])
    bessel = Quotient(series.element, k)(series.element)
    equation = Operator("x*Dx^2+Dx-1", derivation(x))
    assert oremod.factored_annihilator(bessel, derivative=x) == equation


def test_related_constants_are_exact_or_refused():
    r = Exact("sqrt(2)")
    assert (r * S)**2 == 2 * S**2 and divmod(S**2 - 2, S - r) == (S + r, 0)
    assert Operator(str(S - r)) == S - r
    assert Exact(sympy.I)**2 == -1 and Exact(Exact("sqrt(-1)").to_sympy())**2 == -1
    for refused in (lambda: (S - r).gcrd(S**2 - 2), lambda: (S - r).lclm(S**2 - 2),
                    lambda: oremod.kernel([[r, 2], [1, r]]),
                    lambda: OreModule(S.ring, [[0, 2], [1, 0]]).element([r, 1])):
        with pytest.raises(oremod.Unsupported):
            refused()


def test_bad_arguments_are_named():
    lossy = Ring("T", sigma=lambda f: f.substitute(x, 0)).gen
    for bad in (lambda: divmod(lossy, x * lossy**0), lambda: Sequence(S - 1, [n]),
                lambda: Sequence(S - 1, [1])[::0], lambda: oremod.kernel([[1], [1, 2]])):
        with pytest.raises(oremod.InputError):
            bad()


def test_edges_of_values():
    f = generic_solution(S**2 - S - 1)
    onto_nothing = f.module.quotient(f.module.submodule([f]))
    assert pickle.loads(pickle.dumps(onto_nothing)) == onto_nothing
    series = Exact("sum(1/k^3/2^k,k,1,infinity)")
    assert (k * series).substitute(k, 2) == 2 * series
