"""Solve the linearised equations: each element's own unknowns are eliminated, and the nodes' form a skyline.

Both are factored as L D Lᵀ without pivoting, so the signs of D tell whether the structure is stable.
"""

from typing import Any

from fibersec._quantities import Floats, Integers
from fibersec.elements._kernel.compiling import compiled, inlined
from fibersec.elements._kernel.indexing import flat
from fibersec.elements._kernel.lanes import WIDTH, any_lane, in_lanes, negative_lanes, spread
from fibersec.elements._kernel.records import Model
from fibersec.elements._kernel.tangent import fill_tangents
from fibersec.elements._kernel.vectors import clear, gather, scatter


@compiled
def factorise(model: Model, shift: float) -> int:
    """Factor the tangent, stiffened by `shift`, and return the number of modes that are unstable under fixed loads."""
    batches, skyline, diagonals = model.batches, model.skyline, model.diagonals
    clear(skyline)
    outer = model.ends.shape[1]
    inner = batches.blocks.shape[1] - outer
    unstable = -model.elements.size * (outer // 2)  # each end force is a constraint, with one negative pivot
    for batch in range(batches.blocks.shape[0]):
        fill_tangents(model, batch, shift)
        block, entries = batches.blocks[batch], batches.entries[batch]
        unstable += _eliminate(in_lanes(block), inner)
        for one in range(outer):
            for other in range(one, outer):
                for lane in range(WIDTH):
                    skyline[entries[one, other, lane]] += block[inner + one, inner + other, lane]
    for index in range(model.springs.size):
        spring = model.springs[index]
        if spring.unknown - model.first_free < diagonals.size - 1:
            stiffness = spring.tangent + shift * spring.strength / spring.s1
            skyline[diagonals[spring.unknown - model.first_free + 1]] += spring.area * stiffness
    return int(unstable + _factor_skyline(skyline, diagonals))


@compiled
def substitute(model: Model, vector: Floats) -> None:
    """Turn forces into the changes of the unknowns that they cause."""
    batches, size = model.batches, model.batches.blocks.shape[1]
    inner = size - model.ends.shape[1]
    for batch in range(batches.blocks.shape[0]):
        block, own, places = in_lanes(batches.blocks[batch]), in_lanes(batches.work[batch]), flat(batches.places[batch])
        gather(flat(batches.work[batch]), vector, places, 0, inner * WIDTH)
        for row in range(inner, size):
            own[row] = spread(0.0)
        for row in range(inner):
            if any_lane(own[row]):
                value = own[row] * block[row, row]
                for column in range(row + 1, size):
                    own[column] -= value * block[row, column]
        scatter(flat(batches.work[batch]), vector, places, inner * WIDTH, places.size)
    _substitute_skyline(model.skyline, model.diagonals, vector[model.first_free :])
    for index in range(model.first_free + model.diagonals.size - 1, vector.size):
        vector[index] = 0.0
    for batch in range(batches.blocks.shape[0]):
        block, own, places = in_lanes(batches.blocks[batch]), in_lanes(batches.work[batch]), flat(batches.places[batch])
        values = flat(batches.work[batch])
        gather(values, vector, places, inner * WIDTH, places.size)
        for row in range(inner - 1, -1, -1):
            value = own[row]
            for column in range(size - 1, row, -1):  # the newest value comes last, so that rows overlap in time
                value -= block[row, column] * own[column]
            own[row] = value * block[row, row]
        for index in range(inner * WIDTH):
            vector[places[index]] = values[index]
    vector[vector.size - 1] = 0.0  # idle lanes wrote there


@inlined
def _eliminate(block: Any, count: int) -> int:
    """Leave the pivots' inverses on the diagonal, and return how many are negative."""
    negative = 0
    for pivot in range(count):
        negative += negative_lanes(block[pivot, pivot])
        inverse = block[pivot, pivot] = 1.0 / block[pivot, pivot]
        for row in range(pivot + 1, block.shape[0]):
            if any_lane(block[pivot, row]):
                multiple = block[pivot, row] * inverse
                for column in range(row, block.shape[0]):
                    block[row, column] -= multiple * block[pivot, column]
    return negative


@inlined
def _factor_skyline(values: Floats, diagonals: Integers) -> int:
    negative = 0
    for column in range(diagonals.size - 1):
        base = diagonals[column + 1] - column  # so that a row's entry is at `base + row`
        top = diagonals[column] + 1 - base
        for row in range(top + 1, column):
            other = diagonals[row + 1] - row
            total = 0.0
            for above in range(max(top, diagonals[row] + 1 - other), row):
                total += values[other + above] * values[base + above]
            values[base + row] -= total
        pivot = values[base + column]
        rounding = 1e-16 * abs(pivot)
        for row in range(top, column):
            multiple = values[base + row] * values[diagonals[row + 1]]
            pivot -= multiple * values[base + row]
            values[base + row] = multiple
        values[base + column] = 1 / (pivot if pivot != 0.0 else rounding)  # a plastic mechanism can cancel exactly
        negative += pivot < 0.0
    return negative


@inlined
def _substitute_skyline(values: Floats, diagonals: Integers, vector: Floats) -> None:
    for column in range(diagonals.size - 1):
        base, value = diagonals[column + 1] - column, vector[column]
        for row in range(diagonals[column] + 1 - base, column):
            value -= values[base + row] * vector[row]
        vector[column] = value
    for column in range(diagonals.size - 1):
        vector[column] *= values[diagonals[column + 1]]
    for column in range(diagonals.size - 2, -1, -1):
        base, value = diagonals[column + 1] - column, vector[column]
        for row in range(diagonals[column] + 1 - base, column):
            vector[row] -= values[base + row] * value
