"""Eliminate a beam's own unknowns, which leaves its stiffness between basic deformations and basic forces.

With T the transformation's Jacobian and u the ends' displacements, the block's equations are

    [ A  B ] [ de ]   [ r_e        ]
    [ C  0 ] [ dq ] = [ r_q − T du ],    so    dq = S⁻¹ (r_q − C A⁻¹ r_e − T du),    S = −C A⁻¹ B.

A is factored as L U, and S is inverted in place. Neither is pivoted, so that the pivots' signs tell the stability.
A row that does not bow the axis touches only its own point and q, and the loops skip the rest.
"""

from typing import Any

from fibersec._base.quantities import Floats
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import inlined
from fibersec.elements._formulation.records import Beams


@inlined
def condense(beams: Beams, beam: Any, order: int) -> int:
    """Factor the beam's matrix, and return how many modes are unstable while its ends are held."""
    inner, matrix = beam.points * order, address_of(beams.work, beam.matrix)
    size, negative = inner + beam.basic, 0
    for pivot in range(inner):
        stride, above = _stride(beams, beam, inner, pivot), address_of(matrix, pivot * size)
        negative += above[pivot] < 0.0
        inverse = above[pivot] = 1.0 / above[pivot]
        first = row = _next(pivot, stride, inner)
        while row < size:
            below = address_of(matrix, row * size)
            multiple = below[pivot] = below[pivot] * inverse
            column = first
            while column < inner and stride > 1:
                below[column] -= multiple * above[column]
                column += stride
            for column in range(first if stride == 1 else inner, size):
                below[column] -= multiple * above[column]
            row = _next(row, stride, inner)
    for pivot in range(inner, size):  # Gauss–Jordan
        above = address_of(matrix, pivot * size)
        negative += above[pivot] < 0.0
        inverse, above[pivot] = 1.0 / above[pivot], 1.0
        for column in range(inner, size):
            above[column] *= inverse
        for row in range(inner, size):
            if row != pivot:
                below = address_of(matrix, row * size)
                multiple, below[pivot] = below[pivot], 0.0
                for column in range(inner, size):
                    below[column] -= multiple * above[column]
    return int(negative - beam.basic)  # each basic force is a constraint, with one negative pivot


@inlined
def reduce_loads(beams: Beams, beam: Any, order: int, one: Floats, other: Floats) -> None:
    """Forward substitution of two right-hand sides, which passes the block's share on to the ends."""
    inner, matrix = beam.points * order, address_of(beams.work, beam.matrix)
    size, a, b = inner + beam.basic, address_of(one, beam.unknown), address_of(other, beam.unknown)
    for pivot in range(inner):
        stride, of_a, of_b = _stride(beams, beam, inner, pivot), a[pivot], b[pivot]
        row = _next(pivot, stride, inner)
        while row < size:
            a[row] -= matrix[row * size + pivot] * of_a
            b[row] -= matrix[row * size + pivot] * of_b
            row = _next(row, stride, inner)
    jacobian = address_of(beams.work, beam.jacobian)
    for term in range(beam.basic):
        of_a, of_b = _product(address_of(matrix, (inner + term) * size), a, b, inner, size)
        for index in range(beam.dofs):
            dof = beams.dofs[beam.dof + index]
            one[dof] -= jacobian[term * beam.dofs + index] * of_a
            other[dof] -= jacobian[term * beam.dofs + index] * of_b


@inlined
def recover_unknowns(beams: Beams, beam: Any, order: int, one: Floats, other: Floats) -> None:
    """Back substitution, once the ends' entries are their displacements."""
    inner, matrix = beam.points * order, address_of(beams.work, beam.matrix)
    size, a, b = inner + beam.basic, address_of(one, beam.unknown), address_of(other, beam.unknown)
    jacobian = address_of(beams.work, beam.jacobian)
    gap_a, gap_b = address_of(beams.scratch, 0), address_of(beams.scratch, beam.basic)
    for term in range(beam.basic):
        of_a, of_b = a[inner + term], b[inner + term]
        for index in range(beam.dofs):
            dof, entry = beams.dofs[beam.dof + index], jacobian[term * beam.dofs + index]
            of_a, of_b = of_a - entry * one[dof], of_b - entry * other[dof]
        gap_a[term], gap_b[term] = of_a, of_b
    for row in range(inner, size):
        a[row], b[row] = _product(address_of(matrix, row * size + inner), gap_a, gap_b, 0, beam.basic)
    for row in range(inner - 1, -1, -1):
        stride, entries, of_a, of_b = _stride(beams, beam, inner, row), address_of(matrix, row * size), a[row], b[row]
        column = _next(row, stride, inner)
        while column < size:
            of_a, of_b = of_a - entries[column] * a[column], of_b - entries[column] * b[column]
            column = _next(column, stride, inner)
        a[row], b[row] = of_a * entries[row], of_b * entries[row]


@inlined
def set_end_stiffness(beams: Beams, beam: Any, order: int) -> None:
    """Write −Tᵀ S⁻¹ T to the first scratch matrix."""
    inner, basic, dofs = beam.points * order, beam.basic, beam.dofs
    inverse = address_of(beams.work, beam.matrix + inner * (inner + basic + 1))
    jacobian, stiffness = address_of(beams.work, beam.jacobian), address_of(beams.scratch, 0)
    forces = address_of(beams.scratch, dofs * dofs)
    for entry in range(dofs * dofs):
        stiffness[entry] = 0.0
    for term in range(basic):
        for column in range(dofs):
            total = 0.0
            for other in range(basic):
                total -= inverse[term * (inner + basic) + other] * jacobian[other * dofs + column]
            forces[column] = total
        for row in range(dofs):
            lever = jacobian[term * dofs + row]
            for column in range(dofs if lever else 0):
                stiffness[row * dofs + column] += lever * forces[column]


@inlined
def _stride(beams: Beams, beam: Any, inner: int, pivot: int) -> int:
    return int(1 if pivot >= inner - beams.bending_rows * beam.points else beam.points)


@inlined
def _next(index: int, stride: int, inner: int) -> int:
    return index + 1 if index >= inner else min(index + stride, inner)


@inlined
def _product(row: Any, a: Any, b: Any, start: int, stop: int) -> tuple[float, float]:
    of_a = of_b = 0.0
    for index in range(start, stop):
        of_a, of_b = of_a + row[index] * a[index], of_b + row[index] * b[index]
    return of_a, of_b
