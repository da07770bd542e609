"""Choose where a curve of capacities needs more points."""

import math

from fibersec._base.quantities import Floats, Integers
from fibersec._engine.capacity.cases import FORCES
from fibersec._engine.tolerances import TINY
from fibersec._engine.vectors import Vector, dot, vector_at
from fibersec._jit.decorators import entry_point, inlined

View = tuple[Vector, Vector]  # the two combinations of N, Mx and My that are plotted

_LEAST_CHORD = 1e-6  # of the curve's size, so that a stretch of one repeated point is still divided
_EVEN = 3.0  # the longest chord over the mean, below which one round places all the points that are left
_MOST_PARTS = 7  # into which a round cuts a chord


@entry_point
def cut_longest_chords(
    parameters: Floats, answers: Floats, view: View, room: tuple[Floats, Integers], out: Floats
) -> int:
    """Write at most as many new parameters as `out` holds, in rising order, and return their number."""
    (chords, parts), count = room, len(parameters) - 1
    width, height = _extent(answers, view[0]), _extent(answers, view[1])
    longest = total = 0.0
    for index in range(count):
        start, end = vector_at(answers, index, FORCES), vector_at(answers, index + 1, FORCES)
        across, up = dot(end, view[0]) - dot(start, view[0]), dot(end, view[1]) - dot(start, view[1])
        chords[index], parts[index] = math.hypot(across / width, up / height) + _LEAST_CHORD, 1
        longest, total = max(longest, chords[index]), total + chords[index]
    cuts = (
        min((len(out) + 1) // 2, count) if longest * count > _EVEN * total else min(len(out), (_MOST_PARTS - 1) * count)
    )
    for _ in range(cuts):
        chosen, longest = 0, -1.0
        for index in range(count):
            if parts[index] < _MOST_PARTS and chords[index] > longest * parts[index]:
                chosen, longest = index, chords[index] / parts[index]
        parts[chosen] += 1
    row = 0
    for index in range(count):
        for part in range(1, parts[index]):
            out[row], row = (
                parameters[index] + (parameters[index + 1] - parameters[index]) * part / parts[index],
                row + 1,
            )
    return row


@inlined
def _extent(answers: Floats, weights: Vector) -> float:
    least, most = math.inf, -math.inf
    for index in range(len(answers)):
        seen = dot(vector_at(answers, index, FORCES), weights)
        least, most = min(least, seen), max(most, seen)
    return most - least + TINY
