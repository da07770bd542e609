"""L D U without pivoting, on a skyline. The signs of D count the unstable modes."""

from fibersec._base.quantities import Floats
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import inlined
from fibersec.elements._kernel.records import Skyline


@inlined
def add(skyline: Skyline, row: int, column: int, value: float) -> None:
    """Rows and columns beyond the matrix are those of held displacements, and are left out."""
    last, first = max(row, column), min(row, column)
    if last < skyline.diagonals.size - 1:
        (skyline.lower if row > column else skyline.upper)[skyline.diagonals[last + 1] - last + first] += value


@inlined
def factor(skyline: Skyline) -> int:
    """Leave D's inverse on the diagonal, and return how many of its entries are negative."""
    upper, lower, diagonals = address_of(skyline.upper, 0), address_of(skyline.lower, 0), skyline.diagonals
    negative = 0
    for column in range(diagonals.size - 1):
        base = diagonals[column + 1] - column  # so that a row's entry is at `base + row`
        top = diagonals[column] + 1 - base
        for row in range(top + 1, column):
            other = diagonals[row + 1] - row
            above = left = 0.0
            for index in range(max(top, diagonals[row] + 1 - other), row):
                above += lower[other + index] * upper[base + index]
                left += upper[other + index] * lower[base + index]
            upper[base + row] -= above
            lower[base + row] -= left
        pivot = upper[base + column]
        rounding = 1e-16 * abs(pivot)
        for row in range(top, column):
            inverse = upper[diagonals[row + 1]]
            lower[base + row] *= inverse
            pivot -= lower[base + row] * upper[base + row]
            upper[base + row] *= inverse
        upper[base + column] = 1 / (pivot if pivot != 0.0 else rounding)  # a plastic mechanism can cancel exactly
        negative += pivot < 0.0
    return negative


@inlined
def substitute(skyline: Skyline, one: Floats, other: Floats) -> None:
    """Solve for two right-hand sides in place."""
    upper, lower, diagonals = address_of(skyline.upper, 0), address_of(skyline.lower, 0), skyline.diagonals
    a, b, size = address_of(one, 0), address_of(other, 0), diagonals.size - 1
    for row in range(size):
        base, of_a, of_b = diagonals[row + 1] - row, a[row], b[row]
        for column in range(diagonals[row] + 1 - base, row):
            of_a, of_b = of_a - lower[base + column] * a[column], of_b - lower[base + column] * b[column]
        a[row], b[row] = of_a, of_b
    for row in range(size):
        a[row] *= upper[diagonals[row + 1]]
        b[row] *= upper[diagonals[row + 1]]
    for column in range(size - 1, -1, -1):
        base, of_a, of_b = diagonals[column + 1] - column, a[column], b[column]
        for row in range(diagonals[column] + 1 - base, column):
            a[row] -= upper[base + row] * of_a
            b[row] -= upper[base + row] * of_b
