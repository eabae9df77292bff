"""Gauss's contiguous relations. The shifts of a, b and c act on the summand of 2F1(a,b;c;z) modulo
differences. That module has dimension 2, so any three of its elements are dependent."""

from oremod import Function, Quotient, kernel, shift, symbols

a, b, c, k, z = symbols("a b c k z")
term = Function("pochhammer(a,k)*pochhammer(b,k)/(pochhammer(c,k)*k!)*z^k",
                [shift(x) for x in (a, b, c, k)])
f = Quotient(term.element, k)(term.element)

weights, = kernel(g.exact_coordinates() for g in (f, f.step(a), f.step(c)))
print(f"({weights[0]})*F + ({weights[1]})*F(a+1) + F(c+1) = 0")

# Gauss has c(a-(c-b)z)F - ac(1-z)F(a+1) + (c-a)(c-b)zF(c+1) = 0.
assert weights[1] == -a * c * (1 - z) / ((c - a) * (c - b) * z)
