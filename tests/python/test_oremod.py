import signal
import threading

import pytest
import sympy

import oremod
from oremod import Operator

n, k, S, x = sympy.symbols("n k S x")


def test_a_sympy_sum_gives_its_recurrence():
    result = oremod.recurrence(sympy.Sum(sympy.binomial(n, k) ** 3, (k, 0, n)), terms=5)
    franel = (n + 2) ** 2 * S**2 - (7 * n**2 + 21 * n + 16) * S - 8 * (n + 1) ** 2
    assert sympy.expand(result.operator.to_sympy() - franel) == 0
    assert result.operator == Operator(franel)
    assert result.initial_values == {0: "1", 1: "2"}
    assert result.terms == ["1", "2", "10", "56", "346"]
    assert oremod.verify(result).verified


def test_closed_forms_and_proofs():
    total = sympy.Sum(sympy.binomial(n, k) ** 2, (k, 0, n))
    assert oremod.to_sympy(oremod.recurrence(total).closed_form) == sympy.binomial(2 * n, n)
    assert oremod.prove(sympy.Eq(total, sympy.binomial(2 * n, n))).verdict == "proved"
    assert oremod.prove("sum(k,k,0,n) = n^2").counterexample == 2
    assert oremod.recurrence("sum(1/k,k,1,n)").inhomogeneous.operator == Operator("S-1")


def test_the_other_commands():
    assert oremod.analyze("binomial(n,k)^4").eigenspaces == [2, 1]
    assert oremod.antidifference(k * sympy.factorial(k)).certificate == "1/k"
    assert not oremod.telescope("1/(n*k+1)").exists
    assert oremod.factor(Operator("(S-n)*(S-2)")).operator.expand() == Operator("(S-n)*(S-2)")
    assert oremod.telescope("binomial(n,k)*binomial(k,j)", k=["j", k]).operator == Operator("S-3")


def test_q_operators_come_in_their_own_ring():
    found = oremod.telescope("qbinomial(n,k,q)").operator.expand()
    assert found == Operator("S^2-2*S+1-q^(n+1)", oremod.shift_ring(q="q"))


def test_the_worksheet_by_modules():
    term = sympy.binomial(n, k) ** 3 / (2 * n + 3 * k)
    module = oremod.TelescopingModule(term)
    polynomials = module.polynomial_submodule
    h = module.class_of(term)
    right = oremod.annihilator(module.quotient(polynomials)(h))
    parts = polynomials.eigenspaces(polynomials.automorphisms())
    first, second = (oremod.annihilator(part.project(right(h))) for part in parts)
    tree = oremod.telescope(term).operator
    assert (first.lclm(second) * right).expand() == tree.expand()
    assert repr(tree) == "product(lclm(order 2, order 1), order 3)"
    assert r"\operatorname{LCLM}" in tree._repr_latex_()


def test_operator_arithmetic():
    a, b = Operator("S^2-n"), Operator("(n+1)*S-2")
    assert Operator("S") * "n" == Operator("(n+1)*S")
    assert divmod(a * b + 3, b) == (a, Operator(3))
    assert (a * b).gcrd(b * b).expand() == b
    assert (a - a).order == -1 and b("n") == "n^2+1"
    fibonacci = oremod.generic_solution(Operator("S^2-S-1"))
    assert oremod.annihilator(oremod.tensor_product(fibonacci, fibonacci)).order == 3
    ring = oremod.differential_ring()
    sine = oremod.OreModule(ring, [["0", "-1"], ["1", "0"]]).basis_element(0)
    assert oremod.annihilator(sine) == Operator("D^2+1", ring)


def test_names_stay_symbols():
    assert oremod.to_sympy("I*lambda+N") == sympy.Symbol("I") * sympy.Symbol("lambda") + \
        sympy.Symbol("N")
    assert oremod.to_sympy("1" + "0" * 5000) == sympy.Integer(10) ** 5000


def test_errors_have_their_types():
    with pytest.raises(oremod.InputError, match="not hypergeometric"):
        oremod.telescope("2^(k^2)")
    with pytest.raises(oremod.Unsupported):
        oremod.telescope("binomial(n,k)^1000000")
    with pytest.raises(oremod.Stopped):
        oremod.telescope("binomial(n,k)^50", timeout=0.05)


def test_progress_can_interrupt():
    def interrupt(step):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        oremod.telescope("binomial(n,k)^50", progress=interrupt)


def test_ctrl_c_stops_a_sequence():
    finished = []
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        # The list is extended in C, so it stays empty only if the call itself is interrupted.
        finished.extend(map(oremod._core.read_sequence, ["sum(binomial(n,k)^32,k,0,n)"], ["n"],
                            [oremod._core.Definitions()]))
    timer.join()
    assert not finished


def test_a_number_is_enclosed_and_converted():
    result = oremod.evaluate(sympy.Sum(1 / k**2, (k, 1, sympy.oo)), digits=10)
    assert result.enclosure == ["1.6449340668", "1.6449340669"]
    assert oremod.to_sympy(result.closed_form) == sympy.pi**2 / 6


def test_other_threads_run_meanwhile():
    ticks, seen, done = [0], [], threading.Event()

    def tick():
        while not done.wait(0.001):
            ticks[0] += 1

    thread = threading.Thread(target=tick)
    thread.start()
    element = oremod.TelescopingModule("binomial(n,k)^20").basis_element(1)
    seen.append(ticks[0])
    oremod.annihilator(element)
    seen.append(ticks[0])
    done.set()
    thread.join()
    assert seen[1] > seen[0] + 2


def test_sympy_sums_with_named_and_piecewise_functions():
    n, k = sympy.symbols("n k")
    for term in (sympy.binomial(n, k) * sympy.fibonacci(k), sympy.harmonic(k), sympy.Mod(k, 2),
                 sympy.binomial(n, 2 * k) * 3**k, sympy.Max(k, 2), sympy.factorial(k)):
        found = oremod.recurrence(sympy.Sum(term, (k, 0, n)))
        value = oremod.to_sympy(found.closed_form).subs(n, 9).doit()
        assert sympy.expand(value) == sum(term.subs({n: 9, k: i}) for i in range(10))


def test_tools_on_sequences():
    pell = "p(m+2)=2*p(m+1)+p(m), p(0)=0, p(1)=1"
    assert oremod.term("p(n)", 10, define=pell).value == "2378"
    assert oremod.term("p(n)", 10, define=pell, mod=100).value == "78"
    growth, = oremod.asymptotics("p(n)", define=[pell]).leading
    assert float(growth["base"]) == pytest.approx(1 + 2**0.5)
    assert oremod.ode("2^n", exponential=True).operator == oremod.Operator(
        "D-2", oremod.differential_ring())
    assert oremod.guess([10**(700 * i) for i in range(9)]).order == 1
    assert oremod.prove("sum(binomial(k,m),k,0,n)=binomial(n+1,m+1)", integer="m").integers == ["m"]
    assert oremod.telescope("x^n*exp(-x)", integrate="x").operator == oremod.Operator("S-n-1")


def test_sequences_are_values():
    f = oremod.Sequence("S^2-S-1", [0, 1])
    assert f[30] == "832040" and f[1::2].closed_form() == "fibonacci(2*n+1)"
    assert oremod.interlace(f[0::2], f[1::2]) == f != f[1:]
    assert (f * f + f[1:] * f[1:]).minimal().operator == oremod.Operator("S^2-3*S+1")
