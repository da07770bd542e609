"""Long vectors, changed in place."""

from fibersec._base.quantities import Floats
from fibersec._jit.decorators import compiled, vectorisable


@compiled
def dot(a: Floats, b: Floats) -> float:
    return _sum_of_products(a, b)


@vectorisable
def _sum_of_products(a: Floats, b: Floats) -> float:
    total = 0.0
    for index in range(a.size):
        total += a[index] * b[index]
    return total


@compiled
def combine(out: Floats, a: Floats, of_a: float, b: Floats, of_b: float) -> None:
    for index in range(out.size):
        out[index] = of_a * a[index] + of_b * b[index]


@compiled
def assign(out: Floats, a: Floats, factor: float) -> None:
    for index in range(out.size):
        out[index] = factor * a[index]


@compiled
def clear(out: Floats) -> None:
    for index in range(out.size):
        out[index] = 0.0


@compiled
def extent(a: Floats, scale: Floats) -> float:
    """The greatest scaled magnitude. A NaN is passed over."""
    greatest = 0.0
    for index in range(a.size):
        if abs(a[index] * scale[index]) > greatest:
            greatest = abs(a[index] * scale[index])
    return greatest


@compiled
def distance(a: Floats, b: Floats, scale: Floats) -> float:
    greatest = 0.0
    for index in range(a.size):
        if abs((a[index] - b[index]) * scale[index]) > greatest:
            greatest = abs((a[index] - b[index]) * scale[index])
    return greatest
