"""The benchmark's families. Each grows from its first case to its last."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Case:
    name: str
    text: str
    command: str = "telescope"
    options: tuple[str, ...] = ()
    variables: tuple[str, ...] = ("k",)
    # In seconds, for the default method.
    target: float | None = None


@dataclass(frozen=True)
class Family:
    name: str
    cases: list[Case]
    rivals: tuple[str, ...] = field(default=("classic", "maxima", "ore_algebra"))


def term(text: str, target: float | None = None, *options: str) -> Case:
    name = text.replace("qbinomial", "Cq").replace("binomial", "C").replace("*", " ")
    return Case(" ".join([name, *options]), text, options=options, target=target)


def binomial_power(s: int, rest: str = "") -> str:
    return f"binomial(n,k)^{s}{rest}"


def with_parameters(count: int) -> Case:
    pairs = ["binomial(n+a,k)", "binomial(b+k,k)", "x^k", "pochhammer(c,k)", "1/pochhammer(d,k)"]
    text = "*".join(["binomial(n,k)^2", *pairs[:count]])
    return Case(f"{count} parameter{'s' * (count > 1)}", text)


def abramov_le_6(j: int, b: int) -> str:
    def summable(k: str) -> str:
        return f"1/((n*{k}-1)*(n-{b}*{k}-2)^{j}*factorial(2*n+{k}+3))"

    return f"{summable('(k+1)')}-{summable('k')}+1/((n-{b}*k-2)*factorial(2*n+k+3))"


def garoufalidis_sun(names: str, sign: bool) -> str:
    factors = [f"binomial(n,{v})*binomial(n+{v},{v})" for v in names]
    factors.append(f"binomial(2*n-{'-'.join(names)},n)")
    return "*".join(factors + [f"(-1)^(n+{'+'.join(names)})"] * sign)


def recurrence(text: str, target: float) -> Case:
    return Case(f"recurrence of {term(text).name}", f"sum({text},k,0,n)", "recurrence", (), (),
                target)


ABRAMOV_LE = {
    "1": "1/((5*n+2*k+1)*(-3*n+5*k+5))",
    "2": "1/((n-9*k-2)*factorial(2*n+k+3))",
    "3": "binomial(2*n-2*k,n-k)*binomial(2*k,k)/((2*k-1)*(n-8*k+1))",
    "4": "binomial(2*n,2*k)/(n*k+1)",
    "6": abramov_le_6(3, 5),
}
POWERS = {2: None, 5: None, 8: None, 10: None, 20: 0.5, 30: 1.5, 40: 20, 50: None}
POLE = "/(2*n+3*k)"

FAMILIES = [
    Family("Powers", [term(binomial_power(s), target) for s, target in POWERS.items()]),
    Family("With a denominator", [term(binomial_power(s, POLE), target) for s, target in
                                  {2: None, 3: None, 5: None, 7: 0.025, 15: 2, 31: None}.items()]),
    Family("Apéry-like", [term(binomial_power(a, f"*binomial(n+k,k)^{a - 1}"), target)
                          for a, target in {4: None, 5: None, 8: 2, 16: None}.items()]),
    Family("Large slopes", [term(binomial_power(2, f"/({a}*n+{b}*k)"))
                            for a, b in [(3, 5), (7, 11), (61, 67), (193, 197)]]),
    Family("Orbits and higher poles", [term(binomial_power(2, f"/((n+2*k+1)^{e}*(n+3*k+1))"))
                                       for e in (1, 2, 6, 20)]),
    Family("Parameters", [with_parameters(count) for count in range(1, 6)]),
    Family("q-terms", [term(f"qbinomial(n,k,q)^{s}", target) for s, target in
                       {4: 0.2, 6: 10, 10: None, 13: None}.items()], ("classic",)),
    Family("Multiple sums", [
        Case("Garoufalidis–Sun 3.1", garoufalidis_sun("rs", True), variables=("s", "r"),
             target=0.1),
        Case("Garoufalidis–Sun 3.2", garoufalidis_sun("rs", False), variables=("s", "r"), target=1),
        Case("Garoufalidis–Sun 3.3", garoufalidis_sun("rst", True), variables=("t", "s", "r"),
             target=5),
        Case("the same in four variables", garoufalidis_sun("rstu", True),
             variables=("u", "t", "s", "r")),
    ], ("ore_algebra",)),
    Family("Garoufalidis–Sun",
           [Case("Garoufalidis–Sun 5.1", garoufalidis_sun("rkt", False), target=0.5)]),
    Family("Abramov–Le", [Case("Abramov–Le 3", ABRAMOV_LE["3"]),
                          Case("Abramov–Le 6, j=3, b=5", ABRAMOV_LE["6"], target=0.2)]),
    Family("LCLM, expanded", [term(binomial_power(s, POLE), None, "--expand")
                              for s in (7, 15, 23)],
           ("classic",)),
    Family("Certificates", [term(binomial_power(s), None, "--certificate") for s in (8, 16, 32)],
           ("classic", "maxima")),
    Family("Analysis", [Case(f"analyze Abramov–Le {name}", text, "analyze", target=0.02)
                        for name, text in ABRAMOV_LE.items()]
           + [Case("analyze C(n,k)^200", binomial_power(200), "analyze", target=1)], ()),
    Family("Recurrences", [recurrence(binomial_power(7, POLE), 0.5)]
           + [recurrence(binomial_power(s), 3) for s in (10, 19, 20)], ()),
]
